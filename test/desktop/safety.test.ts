import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';
import { launch } from './app';

const MARKUP = '<img src=x onerror=alert(1)>.strl';
const project = scratchFolder({
  'latchwork.json': '{ "version": 1, "design": "a.strl", "baseline": "b.strl" }',
  'a.strl': moduleOf('await 2000000000 A; emit X'),
  'b.strl': moduleOf('await 2000000001 A; emit X'),
  'top.strl': moduleOf('run Sub'),
  'sub.strl': 'module Sub: output X; emit X end module',
  [MARKUP]: moduleOf('emit Q'),
});
let ui;

beforeAll(async () => {
  ui = await launch({ project });
  await ui.status('constructive');
});
afterAll(() => ui.quit());

async function startLongProof() {
  await ui.press('Compare');
  await ui.confirm('Compare');
  await ui.page.locator('.status .progress', { hasText: 'no difference in' }).waitFor();
}

test('the page has no Node, runs no inline script, and the host refuses a malformed message', async () => {
  const seen = await ui.page.evaluate(async () => {
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.hasRun = true' }));
    const reply = new Promise((resolve) =>
      addEventListener('message', ({ ports }) =>
        ports[0].addEventListener('message', ({ data }) => data.id === -1 && resolve(data)),
      ),
    );
    window.latchwork.connect();
    window.latchwork.send({ id: -1, method: 'readFile', parameters: { path: ['a.strl'] } });
    return [
      typeof require,
      typeof process,
      typeof window.hasRun,
      Object.keys(window.latchwork),
      (await reply).failure.kind,
    ];
  });
  expect(seen).toEqual(['undefined', 'undefined', 'undefined', ['send', 'connect'], 'unreadable']);
});

test('a proof shows progress, lets editing go on, and stops at Cancel', async () => {
  await startLongProof();
  await ui.picture('proving');
  await ui.replaceLine('await', 'emit Nothing');
  await ui.status('1 error');
  await ui.page.keyboard.press('Control+z');
  await ui.status('constructive');
  await ui.page.locator('.status').getByRole('button', { name: 'Cancel' }).click();
  await ui.page.locator('.results', { hasText: 'was cancelled' }).waitFor();
  expect(await ui.page.locator('.results h2').count()).toBe(0);
});

test('a worker process that is killed fails its job alone', async () => {
  await startLongProof();
  execFileSync('pkill', ['-KILL', '-P', String(ui.app.process().pid), '-f', 'node.mojom.NodeService']);
  await ui.page.locator('.results', { hasText: 'the worker process stopped' }).waitFor();
  await ui.press('Step');
  expect(await ui.page.locator('[data-wave="output X"] .level').innerText()).toBe('0');
});

test('a file that changes on disk is reloaded, unless it has unsaved edits: then saving asks', async () => {
  const file = path.join(project, 'a.strl');
  fs.writeFileSync(file, moduleOf('emit Y'));
  await ui.replaceLine('emit Y', 'emit Z');
  fs.writeFileSync(file, moduleOf('halt'));
  await ui.press('Save');
  await ui.page.locator('dialog', { hasText: 'has changed on disk' }).waitFor();
  await ui.confirm('Replace');
  await ui.page.locator('.tab .codicon-close').waitFor();
  expect(fs.readFileSync(file, 'utf-8')).toContain('emit Z');
});

test('a module that was never opened, and changes on disk, is compared with what it was', async () => {
  await ui.page.locator('.files .row', { hasText: 'top.strl' }).click();
  await ui.shape('flow', 'emit X').waitFor();
  fs.writeFileSync(path.join(project, 'sub.strl'), 'module Sub: output X; pause; emit X end module');
  await ui.page.locator('.status', { hasText: '2 registers' }).waitFor();
  await ui.press('Compare');
  await ui.page.getByLabel('first opened').check();
  await ui.confirm('Compare');
  await ui.page.locator('.results h2', { hasText: 'Different' }).waitFor();
});

test('a file that is deleted on disk counts as unsaved', async () => {
  fs.rmSync(path.join(project, 'top.strl'));
  await ui.page.locator('.tab .codicon-circle-filled').waitFor();
  await ui.press('Save');
  await ui.page.locator('.tab .codicon-circle-filled').waitFor({ state: 'detached' });
  expect(fs.readFileSync(path.join(project, 'top.strl'), 'utf-8')).toContain('run Sub');
});

test('markup in a name stays text', async () => {
  await ui.page.locator('.files .row', { hasText: MARKUP }).click();
  await ui.status('1 error');
  await ui.tab('Problems');
  expect([await ui.page.locator('.problems').innerText(), await ui.page.locator('img').count()]).toEqual([
    expect.stringContaining(MARKUP),
    0,
  ]);
});

test('the page can neither leave nor open a window', async () => {
  const seen = await ui.page.evaluate(async () => {
    const opened = window.open('latchwork://app/other');
    location.href = 'latchwork://app/other';
    await new Promise((resolve) => setTimeout(resolve, 500));
    return [opened, location.href];
  });
  expect([seen, ui.app.windows().length]).toEqual([[null, 'latchwork://app/'], 1]);
});
