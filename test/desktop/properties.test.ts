import { windowForEachTest } from './app';

const open = windowForEachTest();
const verdictOf = ({ page }, name, verdict) =>
  page
    .locator(`.property[data-verdict=${verdict}]`, { has: page.getByRole('button', { name, exact: true }) })
    .waitFor();
const choose = ({ page }, file) => page.locator('.files .row', { hasText: new RegExp(`^\\s*${file}\\s*$`) }).click();

test('a broken diagram marks its arc and its line, and is edited in the picture', async () => {
  const ui = await open('handshake', { file: 'impatient.v' });
  await ui.status('constructive');
  await choose(ui, 'handshake.props');
  await ui.page.locator('[data-diagram=Wires]').waitFor();
  await ui.button('Prove all').click();
  await verdictOf(ui, 'wires', 'failed');
  await verdictOf(ui, 'slave', 'proved');
  await ui.page.locator('.property', { hasText: 'req.2 comes before' }).getByText('Show the run').click();
  const wires = ui.page.locator('[data-diagram=Wires]');
  await ui.page.locator('.cm-activeLine', { hasText: 'ack.1 precedes req.2' }).waitFor();
  expect(await wires.locator('.arc.broken').getAttribute('aria-label')).toBe('ack.1 precedes req.2');
  await ui.picture('properties');
  await wires.scrollIntoViewIfNeeded();
  await ui.picture('timing-diagram');

  await wires.locator('.arc.broken').click();
  await ui.confirm('Make Weak');
  await wires.getByLabel('weak ack.1 precedes req.2').waitFor();
  await wires.getByLabel('Event req.1').click();
  await wires.getByLabel('Event ack.1').click();
  await ui.confirm('conflicts');
  await wires.getByLabel('req.1 conflicts ack.1').waitFor();
  await ui.button('Prove all').click();
  await verdictOf(ui, 'wires', 'proved');

  await ui.button('Checker').click();
  await ui.page.getByText('Wrote build/handshake_checker.v').waitFor();
  expect(ui.read('build/handshake_checker.v')).toContain('wires_failed');

  await wires.getByLabel('Edit phase 1 of ack').click();
  await ui.answer('Akc');
  await ui.page.locator('.properties', { hasText: "did you mean 'Ack'?" }).waitFor();
  await ui.page.locator('.cm-lint-marker-error').waitFor();
});

test('a program runs into the waveforms, where a formula is evaluated on a range', async () => {
  const ui = await open('interval-logic');
  await choose(ui, 'programs.props');
  await ui.button('Run product').click();
  await ui.page.locator('.waveforms .wave', { hasText: 'P[15:0]' }).locator('.level', { hasText: '008f' }).waitFor();
  await ui.button('Formula').click();
  await ui.answer('P <- P + A; always (B < 8) and fin(B = 0)');
  await ui.page.getByText('The formula holds on ticks 1 to 5').waitFor();
  await ui.picture('chops');
  await ui.page.locator('.waveforms .wave').first().click();
  await ui.page.keyboard.press('m');
  await ui.press('Back');
  await ui.button('Formula').click();
  await ui.answer('stable(P)');
  expect(await ui.page.getByText('does not hold on ticks').innerText()).toContain('4 to 5');
});

test('an invariant is proved for every width, and a check that fails leads to its run', async () => {
  const ui = await open('every-width');
  await ui.button('Prove all').click();
  await verdictOf(ui, 'sums', 'proved');
  expect(await ui.texts('.obligation')).toEqual(Array(3).fill(expect.stringContaining('proved for every width')));
  await ui.picture('every-width');
  await ui.tab('Checks');
  await ui.page.locator('.check button', { hasText: 'generator-late' }).click();
  await ui.page.locator('.check').getByText('Show the run').click();
  await verdictOf(ui, 'period', 'failed');
  await ui.page.locator('.toolbar .tick', { hasText: 'tick 2' }).waitFor();
});
