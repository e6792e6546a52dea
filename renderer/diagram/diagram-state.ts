import { computed } from 'vue';
import { useDesign } from '../design/design-store';

/** What a picture of the design says while there is none, or while it is that of an earlier text. */
export function useDiagramState() {
  const design = useDesign();
  return computed(() => {
    const isStale = design.state === 'broken';
    const waiting = isStale
      ? 'The diagram appears once the errors under Problems are mended.'
      : design.file
        ? `Reading ${design.file}…`
        : 'Open a design to see it here.';
    return {
      isStale,
      message: design.compiled ? undefined : waiting,
      note: isStale ? 'The last version without errors' : undefined,
    };
  });
}
