import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';
import { launch } from './app';

let ui;
afterEach(() => ui.quit());

async function edited() {
  const [project, home] = [scratchFolder({ 'a.strl': moduleOf('emit X') }), scratchFolder()];
  const drafts = () => fs.readdirSync(home, { recursive: true }).filter((file) => /^drafts.*\.json$/.test(file));
  const untilDrafts = async (count) => {
    while (drafts().length !== count) await ui.page.waitForTimeout(50);
  };
  ui = await launch({ project, home });
  await ui.status('constructive');
  await ui.replaceLine('emit X', 'pause; emit Y');
  await untilDrafts(1);
  const file = path.join(project, 'a.strl');
  const restart = async (between = () => undefined) => {
    await ui.quit();
    between();
    ui = await launch({ project, home });
  };
  return { file, restart, untilDrafts, text: () => fs.readFileSync(file, 'utf-8') };
}

test('unsaved edits come back after the app is killed, until they are saved', async () => {
  const { restart, untilDrafts, text } = await edited();
  await restart();
  await ui.shape('flow', 'emit Y').waitFor();
  expect([await ui.page.title(), text()]).toEqual([expect.stringContaining('●'), moduleOf('emit X')]);
  await ui.press('Save');
  await untilDrafts(0);
  expect(text()).toContain('emit Y');
});

test('a file that changes under unsaved edits asks, also across a restart', async () => {
  const { file, restart, untilDrafts, text } = await edited();
  await restart(() => fs.writeFileSync(file, moduleOf('emit Z')));
  await ui.line('emit Y').waitFor();
  await ui.picture('conflict');
  await ui.button('Load from Disk').click();
  await untilDrafts(0);
  await ui.replaceLine('emit Z', 'halt');
  fs.writeFileSync(file, moduleOf('nothing'));
  await ui.button('Keep My Edits').click();
  await ui.press('Save');
  await ui.page.locator('.tab .codicon-close').waitFor();
  expect(text()).toBe(moduleOf('halt'));
});

test('a save that fails says why, and the text stays', async () => {
  const { file } = await edited();
  fs.rmSync(file);
  fs.mkdirSync(file);
  await ui.press('Save');
  await ui.page.getByText('it is a folder').first().waitFor();
  expect([await ui.line('emit Y').count(), await ui.page.title()]).toEqual([1, expect.stringContaining('●')]);
});

test('a second start hands its file to the open window', async () => {
  const [project, profile] = [
    scratchFolder({ 'a.strl': moduleOf('emit X'), 'b.strl': moduleOf('emit Z') }),
    scratchFolder(),
  ];
  ui = await launch({ project, profile });
  await ui.status('constructive');
  execFileSync(
    'release/linux-unpacked/latchwork',
    ['--no-sandbox', `--user-data-dir=${profile}`, path.join(project, 'b.strl')],
    { stdio: 'ignore', timeout: 30_000 },
  );
  await ui.line('emit Z').waitFor();
  expect(await ui.texts('.source .tab')).toHaveLength(2);
});
