import { computed, ref, shallowRef } from 'vue';
import * as z from 'zod/mini';
import { nameMatcher } from '../../core/diagram/search';
import { RADIXES, type Radix, type Wave } from '../../core/waves/wave';
import { withToggled } from '../diagram/use-history';
import { useRemembered } from '../shell/remembered';

const keys = z.array(z.string());
/** How the user's list departs from the signals as they come. */
const schema = z.object({
  removed: keys,
  added: keys,
  order: keys,
  /** Open buses, and closed groups. */
  toggled: keys,
  groups: z.array(z.tuple([z.string(), z.string()])),
  radixes: z.array(z.tuple([z.string(), z.enum(RADIXES)])),
  markers: z.array(z.number()),
});
const MOST_ORDERED = 2000;

/** A row without a wave heads a group. */
export interface WaveRow {
  key: string;
  title: string;
  wave?: Wave;
  depth: number;
  isOpen?: boolean;
  radix?: Radix;
}

export interface WaveSource {
  /** Where the list is remembered. */
  key: string;
  waves: Wave[];
  /** The first ticks, which are shaded. */
  rebootTicks?: number;
  /** One that is not among them, for a key that was added. */
  waveFor?(key: string): Wave | undefined;
}

/** The rows of a waveform viewer, as the user has arranged them. */
export function useWaveList(source: () => WaveSource) {
  const fresh = (): z.output<typeof schema> => ({
    removed: [],
    added: [],
    order: [],
    toggled: [],
    groups: [],
    radixes: [],
    markers: [],
  });
  const list = useRemembered(() => `waves ${source().key}`, schema, fresh);
  const filter = ref('');
  const chosen = shallowRef<string[]>([]);
  const change = (changes: Partial<z.output<typeof schema>>): void => void (list.value = { ...list.value, ...changes });
  const [added, removed, order] = (['added', 'removed', 'order'] as const).map((part) =>
    computed(() => list.value[part]),
  );

  const waves = computed(() => {
    const gone = new Set(removed.value);
    const all = [...source().waves, ...added.value.flatMap((key) => source().waveFor?.(key) ?? [])].filter(
      ({ key }) => !gone.has(key),
    );
    const places = new Map(order.value.map((key, place) => [key, place]));
    const placeOf = ({ key, differs }: Wave): number => (differs ? -1 : (places.get(key) ?? places.size));
    return places.size ? all.sort((a, b) => placeOf(a) - placeOf(b)) : all;
  });

  const rows = computed(() => {
    const [groups, radixes, toggled] = [
      new Map(list.value.groups),
      new Map(list.value.radixes),
      new Set(list.value.toggled),
    ];
    const matches = nameMatcher(filter.value.trim());
    const sections = new Map<string, Wave[]>();
    for (const wave of waves.value.filter(({ scope, name }) => matches(scope ? `${scope}.${name}` : name))) {
      const key = groups.has(wave.key) ? `\0${groups.get(wave.key)}` : wave.key;
      if (!sections.get(key)?.push(wave)) sections.set(key, [wave]);
    }
    const rowsOf = (wave: Wave, depth: number): WaveRow[] => {
      const isOpen = wave.bits && toggled.has(wave.key);
      return [
        { key: wave.key, title: wave.name, wave, depth, isOpen, radix: radixes.get(wave.key) },
        ...(isOpen ? (wave.bits?.() ?? []) : []).flatMap((bit) => rowsOf(bit, depth + 1)),
      ];
    };
    return [...sections].flatMap(([key, members]): WaveRow[] =>
      key[0] !== '\0'
        ? rowsOf(members[0], 0)
        : [
            { key, title: key.slice(1), depth: 0, isOpen: !toggled.has(key) },
            ...(toggled.has(key) ? [] : members.flatMap((wave) => rowsOf(wave, 1))),
          ],
    );
  });

  /** A group's row stands for its members. */
  const membersOf = (given: string[]): string[] =>
    given.flatMap((key) =>
      key[0] === '\0' ? list.value.groups.filter(([, name]) => name === key.slice(1)).map(([member]) => member) : key,
    );
  const ungrouped = (members: string[]) => list.value.groups.filter(([key]) => !members.includes(key));

  return {
    rows,
    filter,
    chosen,
    markers: computed(() => list.value.markers),
    removed: computed(() => source().waves.filter(({ key }) => removed.value.includes(key))),
    reset: () => change(fresh()),
    toggle: (key: string) => change({ toggled: withToggled(list.value.toggled, key) }),
    toggleMarker: (time: number) =>
      change({
        markers: list.value.markers.includes(time)
          ? list.value.markers.filter((other) => other !== time)
          : [...list.value.markers, time].sort((a, b) => a - b),
      }),
    setRadix: (radix: Radix) =>
      change({
        radixes: [
          ...new Map([...list.value.radixes, ...membersOf(chosen.value).map((key): [string, Radix] => [key, radix])]),
        ],
      }),
    /** Without a name, they leave their groups. */
    group: (name?: string) =>
      change({
        groups: [
          ...ungrouped(membersOf(chosen.value)),
          ...(name ? membersOf(chosen.value).map((key): [string, string] => [key, name]) : []),
        ],
      }),
    add(key: string): void {
      const isOwn = source().waves.some((wave) => wave.key === key);
      change({
        removed: removed.value.filter((other) => other !== key),
        added: [...new Set([...added.value, ...(isOwn ? [] : [key])])],
      });
      [filter.value, chosen.value] = ['', [key]];
    },
    remove(): void {
      const gone = membersOf(chosen.value);
      change({
        removed: [...removed.value, ...gone.filter((key) => !added.value.includes(key))],
        added: added.value.filter((key) => !gone.includes(key)),
        groups: ungrouped(gone),
      });
      chosen.value = [];
    },
    /** Puts the chosen rows beside another, on the side that they did not come from, and into its group. */
    moveTo(target: string): void {
      const [moved, others] = [membersOf(chosen.value), membersOf([target])];
      const all = waves.value.map(({ key }) => key);
      const rest = all.filter((key) => !moved.includes(key));
      const isDown = all.indexOf(moved[0]) < all.indexOf(others[0]);
      const places = others.map((key) => rest.indexOf(key));
      if (places.includes(-1) || !all.includes(moved[0])) return;
      rest.splice(
        isDown ? Math.max(...places) + 1 : Math.min(...places),
        0,
        ...all.filter((key) => moved.includes(key)),
      );
      const home = new Map(list.value.groups).get(target);
      const groups = chosen.value.some((key) => key[0] === '\0')
        ? list.value.groups
        : [...ungrouped(moved), ...(home ? moved.map((key): [string, string] => [key, home]) : [])];
      change({ order: rest.slice(0, MOST_ORDERED), groups });
    },
  };
}

export type WaveList = ReturnType<typeof useWaveList>;
