import { latchwork } from '../support/command';
import { windowForEachTest } from './app';

const openWindow = windowForEachTest();

async function open(example) {
  const window = await openWindow(example);
  const { page } = window;
  return {
    ...window,
    verdict: (text) => page.locator('.eco .proof .verdict', { hasText: text }).waitFor(),
    act: (name) => page.locator('.eco button', { hasText: name }).first().click(),
  };
}

test('the link controller is signed off, and takes a term, a transition and a state', async () => {
  const { page, project, status, press, act, verdict, read, texts, replaceLine, currentLine, picture } =
    await open('link-controller');
  await status('constructive');
  await press('ECO');
  await picture('eco-sign-off');
  await act('Optimise and sign off');
  await verdict('signed-off netlist is proved equivalent');

  await replaceLine('when Wake goto Idle', 'when Wake or Send goto Idle');
  await verdict('signed-off netlist is different');
  await act('Propose a patch');
  await verdict('patched netlist is proved equivalent');
  await page.locator('.diagram-cone .shape.rewired').first().click();
  expect(await texts('.eco .diff .row.selected')).toEqual([expect.stringContaining('Wake or Send')]);
  expect([await currentLine(), (await texts('.eco .edits .row.selected')).length]).toEqual([
    expect.stringContaining('Wake or Send'),
    1,
  ]);
  await picture('eco-term');
  await act('Accept');
  await page.locator('.eco .signed', { hasText: 'build/link-eco1.blif' }).waitFor();

  // The transition is made by hand, in the names of the source's states.
  await replaceLine('state Bad output Reject', 'state Bad output Reject when Start goto Receiving');
  await verdict('signed-off netlist is different');
  const equations = page.getByLabel('Equations');
  await equations.fill('Reject = old and not Stat');
  await verdict("did you mean 'Start'?");
  const first = 'leaves = Up_Bad_reg and Ready and Start\nReject = old and not leaves\n';
  await equations.fill(first);
  await verdict('patched netlist is different');
  await picture('eco-by-hand');
  await act('Propose a patch');
  await verdict('patched netlist is proved equivalent');
  const proposed = await equations.inputValue();
  await act('Undo');
  await verdict('patched netlist is different');
  expect(await equations.inputValue()).toBe(first);
  await equations.fill(proposed);
  await verdict('patched netlist is proved equivalent');
  await act('Accept');
  await page.locator('.eco .signed', { hasText: 'build/link-eco2.blif' }).waitFor();

  await replaceLine(
    'when Wake or Send goto Idle',
    'when Wake or Send goto Waking\n      state Waking output Transmit\n        when Sync goto Idle',
  );
  await verdict('signed-off netlist is different');
  await act('Propose a patch');
  await verdict('patched netlist is proved equivalent');
  await page.locator('.diagram-cone .shape.register.patched').waitFor();
  await page.locator('.eco .diff .row.added', { hasText: 'state Waking' }).click();
  await page.locator('.diagram-cone .shape.selected').first().waitFor();
  await picture('eco-state');
  for (const [kind, file] of Object.entries({
    verilog: 'patched.v',
    edits: 'patched.eco',
    report: 'patched.html',
    matrix: 'matrix.csv',
  })) {
    await page.getByLabel('Export from the ECO').selectOption(kind);
    await page.getByText(`Wrote build/link-eco2-${file}`).waitFor();
  }
  expect(read('build/link-eco2-patched.html')).toContain('state Waking');
  expect(read('build/link-eco2-patched.eco')).toMatch(/^% Latchwork edits 1\nregister \w*Waking/);
  await act('Accept');
  await page.locator('.eco .signed', { hasText: 'build/link-eco3.blif' }).waitFor();
  for (const netlist of ['link-eco3.blif', 'link-eco2-patched.v'])
    expect(latchwork(project, 'equiv', 'link-3-state.strl', `build/${netlist}`).code).toBe(0);

  await act('Blame');
  await page.getByLabel('Edited netlist').selectOption('build/link-eco2.blif');
  await act('Find the lines');
  await page.locator('.blame li').first().waitFor();
  expect((await texts('.blame li'))[0]).toMatch(/link\.strl:31.*goto Idle', the source is proved equivalent/s);
  await picture('eco-blame');
}, 240_000);

test('open wires are driven from the window', async () => {
  const { page, press, act, read, picture } = await open('weighted-patch');
  await press('ECO');
  await act('Targets');
  await act('Find a patch');
  await page.getByText('Wrote build/open-patched.v').waitFor();
  expect([await page.locator('.targets .good').innerText(), read('build/open-patched.v')]).toEqual([
    expect.stringContaining('Cost 7,'),
    expect.stringContaining('// ECO'),
  ]);
  await picture('eco-targets');
});
