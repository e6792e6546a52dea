import { grown } from './arrays';

const DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/** VSIDS: a max-heap of variables by how often they were in recent conflicts. */
export class VariableOrder {
  size = 0;
  private activity = new Float64Array(0);
  private heap = new Int32Array(0);
  /** One more than the variable's place in the heap; 0 if it is not there. */
  private place = new Int32Array(0);
  private increment = 1;

  reset(): void {
    this.clear();
    this.activity.fill(0);
    this.increment = 1;
  }

  reserve(variables: number): void {
    this.activity = grown(this.activity, variables);
    this.heap = grown(this.heap, variables);
    this.place = grown(this.place, variables);
  }

  insert(variable: number): void {
    if (this.place[variable] === 0) this.raise(variable, this.size++);
  }

  /** Makes the heap hold just the first `count` of these variables. */
  refill(variables: Int32Array, count: number): void {
    const { heap, place } = this;
    this.clear();
    for (let k = 0; k < count; k++) place[(heap[k] = variables[k])] = k + 1;
    this.size = count;
    for (let k = (count >> 1) - 1; k >= 0; k--) this.sink(heap[k], k);
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) this.place[this.heap[k]] = 0;
    this.size = 0;
  }

  removeMostActive(): number {
    const top = this.heap[0];
    const last = this.heap[--this.size];
    this.place[top] = 0;
    if (this.size > 0) this.sink(last, 0);
    return top;
  }

  bump(variable: number): void {
    const { activity } = this;
    if ((activity[variable] += this.increment) > RESCALE_ABOVE) {
      for (let k = 0; k < activity.length; k++) activity[k] /= RESCALE_ABOVE;
      this.increment /= RESCALE_ABOVE;
    }
    if (this.place[variable] !== 0) this.raise(variable, this.place[variable] - 1);
  }

  decay(): void {
    this.increment /= DECAY;
  }

  private raise(variable: number, from: number): void {
    const { heap, place, activity } = this;
    const score = activity[variable];
    let at = from;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (activity[heap[parent]] >= score) break;
      place[(heap[at] = heap[parent])] = at + 1;
      at = parent;
    }
    place[(heap[at] = variable)] = at + 1;
  }

  private sink(variable: number, from: number): void {
    const { heap, place, activity, size } = this;
    const score = activity[variable];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= score) break;
      place[(heap[at] = heap[child])] = at + 1;
      at = child;
    }
    place[(heap[at] = variable)] = at + 1;
  }
}
