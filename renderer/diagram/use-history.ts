import { computed, ref, shallowRef } from 'vue';

const MOST_KEPT = 100;

/** The places that a viewer has been, for back and forward. */
export function useHistory<Place>(first: Place) {
  const places = shallowRef([first]);
  const at = ref(0);
  const canGo = (step: number): boolean => places.value[at.value + step] !== undefined;
  return {
    current: computed(() => places.value[at.value]),
    canGo,
    go: (step: number): void => void (canGo(step) && (at.value += step)),
    visit(place: Place): void {
      places.value = [...places.value.slice(0, at.value + 1), place].slice(-MOST_KEPT);
      at.value = places.value.length - 1;
    },
    reset: (): void => void ([places.value, at.value] = [[first], 0]),
  };
}

export type History<Place> = ReturnType<typeof useHistory<Place>>;

export const withToggled = (keys: string[], key: string): string[] =>
  keys.includes(key) ? keys.filter((other) => other !== key) : [...keys, key];
