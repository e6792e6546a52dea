/** `1 gate`, `1,200 gates`. */
export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `A, B and C`; a long list ends with how many were left out. */
export function listOf(items: readonly string[], conjunction = 'and', most = 12): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** Whether one insertion, deletion, replacement or swap turns one word into the other. */
function isOneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  return (
    restA.slice(1) === restB.slice(1) ||
    restA.slice(1) === restB ||
    restA === restB.slice(1) ||
    restA === restB[1] + restB[0] + restB.slice(2)
  );
}

/** `; did you mean 'X'?` where a known name is close to the given one, and else nothing. */
export function suggestion(name: string, known: Iterable<string>): string {
  const wanted = name.toLowerCase();
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    if (lower === wanted || (name.length > 2 && isOneSlipApart(wanted, lower))) return `; did you mean '${candidate}'?`;
  }
  return '';
}
