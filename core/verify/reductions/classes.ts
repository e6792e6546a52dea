import { literalOf, type Literal } from '../../netlist/literal';

/** Classes of nodes that no simulation so far has told apart, up to inversion. The least node leads each. */
export class CandidateClasses {
  /** By node. A node alone in its class is its own leader. */
  readonly leader: Int32Array;
  /** Counts the calls of `refine` that split something. */
  splits = 0;
  /** The nodes that follow another, in ascending order. */
  private readonly followers: Int32Array;
  private followerCount = 0;
  /** By node: 0 or -1, its value in the first pattern. */
  private readonly phase: Int32Array;
  private readonly table: Int32Array;
  private readonly formerLeader: Int32Array;
  private readonly moved: Int32Array;

  /** All nodes start in the class of the constant. `values` is a simulation, of which bit 0 fixes the phases. */
  constructor(values: Int32Array) {
    this.phase = values.map((word) => -(word & 1));
    this.leader = new Int32Array(values.length);
    this.followers = new Int32Array(values.length);
    for (let node = 1; node < values.length; node++) this.followers[this.followerCount++] = node;
    this.table = new Int32Array(2 ** (33 - Math.clz32(values.length)));
    this.formerLeader = new Int32Array(values.length);
    this.moved = new Int32Array(values.length);
  }

  /** The literal that the node seems to equal; its own if it leads. */
  representative(node: number): Literal {
    const leader = this.leader[node];
    return literalOf(leader) ^ ((this.phase[node] ^ this.phase[leader]) & 1);
  }

  representatives(): Int32Array {
    return this.leader.map((_, node) => this.representative(node));
  }

  /** Splits the classes by a simulation. Returns whether any split. */
  refine(values: Int32Array): boolean {
    const { leader, phase, followers, moved, table, formerLeader } = this;
    let movedCount = 0;
    for (let k = 0; k < this.followerCount; k++) {
      const node = followers[k];
      if ((values[node] ^ phase[node]) !== (values[leader[node]] ^ phase[leader[node]])) moved[movedCount++] = node;
    }
    if (movedCount === 0) return false;
    const mask = 2 ** (33 - Math.clz32(movedCount)) - 1;
    table.fill(0, 0, mask + 1);
    for (let k = 0; k < movedCount; k++) {
      const node = moved[k];
      const word = values[node] ^ phase[node];
      const hash = Math.imul(word, 0x9e3779b1) ^ Math.imul(leader[node], 0x85ebca6b);
      let slot = (hash ^ (hash >>> 15)) & mask;
      for (let other = table[slot]; other !== 0; other = table[(slot = (slot + 1) & mask)]) {
        if (formerLeader[other] === leader[node] && (values[other] ^ phase[other]) === word) break;
      }
      formerLeader[node] = leader[node];
      leader[node] = table[slot] ||= node;
    }
    this.dropLeaders();
    return true;
  }

  /** Takes a follower out of its class. */
  isolate(node: number): void {
    this.leader[node] = node;
    this.dropLeaders();
  }

  private dropLeaders(): void {
    const { followers, leader } = this;
    let kept = 0;
    for (let k = 0; k < this.followerCount; k++)
      if (leader[followers[k]] !== followers[k]) followers[kept++] = followers[k];
    this.followerCount = kept;
    this.splits++;
  }
}
