// node window.mjs SCRATCH [NETLIST...], under a display. See docs/testing.md.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { start } from '../support/window.mjs';
import { cellsAsJson, flatDesign, longDump } from './large-designs.mjs';
import { timed } from './tools.mjs';

const [scratch, ...netlists] = process.argv.slice(2);
const only = new RegExp(process.env.ONLY ?? '');
const NETLISTSVG_SECONDS = 120;
const SMALL = 'module Small:\ninput A;\noutput O;\nevery A do emit O end\nend module\n';
let folders = 0;

const report = (what, figures) => console.log(`${what.padEnd(34)}${figures}`);

/** Opens a project on a small design, and waits until the app is at rest. */
async function withWindow(files, act) {
  const [project, home, profile] = [0, 1, 2].map(() =>
    fs.mkdirSync(path.join(scratch, `window${folders++}`), { recursive: true }),
  );
  for (const [name, content] of Object.entries({
    'a.strl': SMALL,
    'latchwork.json': '{ "version": 1, "design": "a.strl" }',
    ...files,
  }))
    fs.writeFileSync(path.join(project, name), content);
  const ui = await start({ project, home, profile });
  try {
    ui.page.setDefaultTimeout(120_000);
    await ui.status('constructive');
    await ui.page.waitForTimeout(2500);
    await ui.page.evaluate(() => {
      globalThis.longest = 0;
      new PerformanceObserver((list) =>
        list.getEntries().forEach(({ duration }) => (globalThis.longest = Math.max(globalThis.longest, duration))),
      ).observe({ entryTypes: ['longtask'] });
    });
    await act(ui);
    if (ui.errors.length) throw new Error(ui.errors.join('\n'));
  } finally {
    await ui.quit();
  }
}

/** The longest task of the window's thread since the last call. One under 50 ms is not reported. */
const blocked = async ({ page }) => {
  const longest = await page.evaluate(() => [globalThis.longest, (globalThis.longest = 0)][0]);
  return `longest task ${longest ? Math.round(longest) : 'under 50'} ms`;
};

/** From an action until the page has painted what `selector` matches. */
async function secondsUntil({ page }, selector, act) {
  await page.evaluate((wanted) => {
    globalThis.shown = new Promise((resolve) => {
      let started;
      for (const type of ['click', 'keydown']) addEventListener(type, () => (started = performance.now()), true);
      const look = () =>
        requestAnimationFrame(
          started && document.querySelector(wanted) ? () => resolve((performance.now() - started) / 1000) : look,
        );
      look();
    });
  }, selector);
  await act();
  return (await page.evaluate(() => globalThis.shown)).toFixed(2);
}

/** Frames a second, with one event on an element before each. */
const frameRate = ({ page }, selector, type, fields) =>
  page.evaluate(
    async ([wanted, name, given]) => {
      const [element, first] = [document.querySelector(wanted), performance.now()];
      for (let frame = 0; frame < 120; frame++) {
        const own = given[Math.floor(frame / 15) % given.length];
        element.dispatchEvent(
          new (name === 'wheel' ? WheelEvent : KeyboardEvent)(name, { ...own, bubbles: true, cancelable: true }),
        );
        await new Promise(requestAnimationFrame);
      }
      return Math.round(120_000 / (performance.now() - first));
    },
    [selector, type, fields],
  );

/** The peak resident memory of each of the app's processes, added up. */
function megabytes({ app }) {
  const members = execFileSync('pgrep', ['-g', String(app.process().pid)], { encoding: 'utf-8' })
    .trim()
    .split('\n');
  return Math.round(
    members.reduce(
      (sum, pid) => sum + Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf-8'))?.[1] ?? 0),
      0,
    ) / 1024,
  );
}

const openFile = (ui, name, selector) =>
  secondsUntil(ui, selector, () => ui.page.locator('.files .row', { hasText: name }).click());
const PICTURE = '.diagram-netlist[aria-busy=false] .shape';
const SIDEWAYS = ['ArrowLeft', 'ArrowRight'].map((key) => ({ key, shiftKey: true }));

async function benchDesign(name, content) {
  await withWindow({ [name]: content }, async (ui) => {
    const seconds = await openFile(ui, name, PICTURE);
    await ui.status('constructive');
    report(
      name,
      `${await ui.page.locator('.status .muted').first().innerText()}: first picture ${seconds} s, ${megabytes(ui)} MB, ${await blocked(ui)}`,
    );
    await ui.picture(`bench-${name}`);
    await ui.pick('Control+Shift+P', 'Deepest Path');
    await ui.page.locator('.diagram-netlist[aria-busy=false] .crumbs', { hasText: 'deepest' }).waitFor();
    await ui.page.locator('.diagram-netlist .canvas').focus();
    // The path grows at its open inputs, until it has a hundred gates.
    const gates = ui.page.locator('.diagram-netlist .shape:not(.input, .output)');
    let layout;
    for (let round = 0; (await gates.count()) < 100; round++) {
      const open = await ui.page.locator('.diagram-netlist .shape.input').all();
      await open[round % open.length].dispatchEvent('click');
      layout = await secondsUntil(ui, '.diagram-netlist[aria-busy=false]', () => ui.page.keyboard.press('Shift+I'));
    }
    await ui.button('Fit').click();
    await ui.picture(`bench-${name}-cone`);
    const far = await frameRate(ui, '.diagram-netlist .canvas', 'keydown', SIDEWAYS);
    for (let steps = 0; steps < 3; steps++) await ui.button('Zoom in').click();
    const near = await frameRate(ui, '.diagram-netlist .canvas', 'keydown', SIDEWAYS);
    report(
      '',
      `a cone of ${await gates.count()} gates ${layout} s; panning it ${far} and ${near} frames/s, fitted and zoomed; ${await blocked(ui)}`,
    );
  });
}

async function benchAgainstNetlistsvg() {
  const folder = fs.mkdirSync(path.join(scratch, 'netlistsvg'), { recursive: true });
  execFileSync('npm', ['install', '--silent', '--prefix', folder, 'netlistsvg@1.0.2']);
  for (const cells of [100, 1000, 5000]) {
    const json = cellsAsJson(cells);
    fs.writeFileSync(path.join(folder, 'cells.json'), json);
    const { status, signal, seconds } = timed(
      process.execPath,
      ['node_modules/netlistsvg/bin/netlistsvg.js', 'cells.json', '-o', 'out.svg'],
      { cwd: folder, timeout: 1000 * NETLISTSVG_SECONDS },
    );
    const theirs = signal
      ? `over ${NETLISTSVG_SECONDS} s`
      : status
        ? `fails after ${seconds.toFixed(1)} s`
        : `${seconds.toFixed(2)} s`;
    await withWindow({ 'cells.json': json }, async (ui) =>
      report(
        `${cells} cells of Yosys JSON`,
        `first picture ${await openFile(ui, 'cells.json', PICTURE)} s; netlistsvg ${theirs}`,
      ),
    );
  }
}

async function benchWaves() {
  await withWindow({ 'long.vcd': longDump(1_000_000) }, async (ui) => {
    const seconds = await openFile(ui, 'long.vcd', '.dump .wave');
    const opening = await blocked(ui);
    await ui.page.locator('.panel-tab', { hasText: 'VCD' }).dblclick();
    const rates = [];
    for (let level = 0; level < 4; level++) {
      for (let steps = 0; steps < 4; steps++) await ui.button('Zoom the waves in').click();
      rates.push(await frameRate(ui, '.dump canvas', 'wheel', [{ deltaX: 40 }]));
      await ui.picture(`bench-waves-${level}`);
    }
    report(
      'a dump of a million ticks',
      `opens in ${seconds} s, ${opening}; scrolls at ${rates.join(', ')} frames/s at four zooms, ${await blocked(ui)}`,
    );
  });
}

async function benchTyping() {
  const counter = (most) => `module Counter:\ninput A;\noutput O;\nawait ${most} A;\nemit O\nend module\n`;
  await withWindow(
    {
      'a.strl': counter(2e9),
      'b.strl': counter(2e9 + 1),
      'latchwork.json': '{ "version": 1, "design": "a.strl", "baseline": "b.strl" }',
    },
    async (ui) => {
      await ui.press('Compare');
      await ui.confirm('Compare');
      await ui.line('emit O').click();
      await blocked(ui);
      for (let words = 0; words < 8; words++)
        await ui.page.keyboard.type('; pause', { delay: 60 }).then(() => ui.page.waitForTimeout(500));
      report('typing during a proof', await blocked(ui));
    },
  );
}

for (const file of netlists) if (only.test(file)) await benchDesign(path.basename(file), fs.readFileSync(file));
if (only.test('generated')) await benchDesign('generated.blif', flatDesign(500_000));
if (only.test('waves')) await benchWaves();
if (only.test('typing')) await benchTyping();
if (only.test('netlistsvg')) await benchAgainstNetlistsvg();
