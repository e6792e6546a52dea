import fs from 'node:fs';
import path from 'node:path';
import { PANELS } from '../../core/workbench/commands';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';
import { windowForEachTest } from './app';

const open = windowForEachTest();
const file = ({ page }, name) => page.locator('.files').getByRole('treeitem', { name, exact: true });
const fromMenu = ({ app }, menu, item) =>
  app.evaluate(
    (_, labels) =>
      labels
        .reduce((parent, label) => parent.submenu.items.find((own) => own.label.replace('&', '') === label), {
          submenu: process.mainModule.require('electron').Menu.getApplicationMenu(),
        })
        .click(),
    [menu, item],
  );

test('a file as the argument opens in its folder; files are made, renamed, deleted, and changed from outside', async () => {
  const ui = await open({ 'a.strl': moduleOf('halt'), 'b.strl': moduleOf('await@Mine A') }, { file: 'b.strl' });
  await ui.line('await@Mine').waitFor();
  await fromMenu(ui, 'File', 'New File…');
  await ui.answer('lib/counter');
  await ui.line('module Counter').waitFor();
  await ui.status('constructive');
  await ui.pick('Control+Shift+P', 'Rename File');
  await ui.answer('tally.strl');
  await file(ui, 'tally.strl').waitFor();
  expect([ui.read('tally.strl'), fs.readdirSync(path.join(ui.project, 'lib'))]).toEqual([
    expect.stringContaining('Counter'),
    [],
  ]);

  fs.writeFileSync(path.join(ui.project, 'tally.strl'), moduleOf('await@Theirs B'));
  await ui.line('await@Theirs').waitFor();
  await ui.app.evaluate(
    () => void (process.mainModule.require('electron').shell.trashItem = () => Promise.reject(new Error('no trash'))),
  );
  await ui.pick('Control+Shift+P', 'Delete File');
  await ui.confirm('Delete');
  await ui.confirm('Delete for Good');
  await file(ui, 'tally.strl').waitFor({ state: 'detached' });
  expect(fs.readdirSync(ui.project)).toEqual(['a.strl', 'b.strl', 'lib']);
});

test('New Project makes one that passes its checks, and a dropped folder opens', async () => {
  const ui = await open('abro');
  await ui.status('constructive');
  const [fresh, other] = [scratchFolder(), scratchFolder({ 'dropped.strl': moduleOf('halt') })];
  await ui.app.evaluate(
    (_, folder) =>
      void (process.mainModule.require('electron').dialog.showOpenDialog = async () => ({ filePaths: [folder] })),
    fresh,
  );
  await fromMenu(ui, 'File', 'New Project…');
  await file(ui, 'abro.strl').waitFor({ state: 'detached' });
  await ui.status('constructive');
  await ui.page.keyboard.press('Control+Shift+B');
  await ui.page.locator('.check[data-outcome=passed]').waitFor();
  expect(JSON.parse(fs.readFileSync(path.join(fresh, 'latchwork.json'), 'utf-8')).version).toBe(1);

  const session = await ui.page.context().newCDPSession(ui.page);
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 800,
      y: 300,
      data: { items: [], files: [other], dragOperationsMask: 1 },
    });
  await file(ui, 'dropped.strl').waitFor();
});

test('the Checks panel runs the checks on unsaved text, and shows the run that fails', async () => {
  const ui = await open('late-change');
  await ui.status('constructive');
  await ui.tab('Checks');
  await ui.button('Run all').click();
  await ui.page.locator('.check[data-outcome=passed]').nth(2).waitFor();
  await ui.pick('Control+p', 'restyled');
  await ui.line('exit Sent').waitFor();
  await ui.replaceLine('emit Done', 'nothing');
  await ui.page.locator('.check.stale').first().waitFor();
  await ui.button('Run all').click();
  const failed = ui.page.locator('.check[data-outcome=failed]', { hasText: 'different: Done in tick' });
  await failed.waitFor();
  await ui.picture('checks');
  await failed.getByRole('button', { name: 'Show the run' }).click();
  await ui.page.locator('[data-wave="before Done"] .level[data-level="1"]').waitFor();
});

test('a moved panel and a chosen theme come back, and the theme otherwise follows the system', async () => {
  const ui = await open('abro');
  await ui.status('constructive');
  const theme = (name) => ui.page.locator(`html[data-theme=${name}]`).waitFor();
  for (const colorScheme of ['dark', 'light'])
    await ui.page.emulateMedia({ colorScheme }).then(() => theme(colorScheme));
  await fromMenu(ui, 'View', 'Dark Theme');
  await theme('dark');
  const tab = (name) => ui.page.locator('.panel-tab', { hasText: name });
  const heightOf = async (name) => (await tab(name).boundingBox()).y;
  await tab('Problems').dragTo(tab('Netlist'));
  await ui.page.waitForFunction(() =>
    JSON.stringify(localStorage).match(/problems\\",\\"netlist|netlist\\",\\"problems/),
  );
  await ui.page.reload();
  await ui.status('constructive');
  await theme('dark');
  expect(await heightOf('Problems')).toBe(await heightOf('Netlist'));
  await ui.pick('Control+Shift+P', 'Reset the Layout');
  expect(await heightOf('Problems')).toBe(await heightOf('Waveforms'));
});

test('the keys reach every panel, and every control there has a name', async () => {
  const ui = await open('state-machine');
  await ui.status('constructive');
  await ui.page.keyboard.press('F8');
  for (const [id, title] of Object.entries(PANELS)) {
    await ui.pick('Control+0', title);
    await ui.page.locator(`[data-panel="${id}"]:focus-within`).waitFor();
    const nameless = (await ui.page.locator('body').ariaSnapshot()).match(
      /- (button|textbox|combobox|checkbox|slider|spinbutton|tree|listbox|toolbar)(?! ")\b.*/g,
    );
    expect([title, nameless]).toEqual([title, null]);
  }
});
