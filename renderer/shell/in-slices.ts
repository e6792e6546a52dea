const SLICE_MILLISECONDS = 25;

/** Runs a long task on the window's thread, with breaks for typing and drawing. Gives nothing once it is no longer wanted. */
export async function inSlices<Result>(
  task: Generator<void, Result>,
  isWanted = (): boolean => true,
): Promise<Result | undefined> {
  for (let since = performance.now(); isWanted();) {
    const { done, value } = task.next();
    if (done) return value;
    if (performance.now() - since < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    since = performance.now();
  }
  return undefined;
}
