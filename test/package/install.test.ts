/** These install from the npm registry, and from what is committed. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { environment, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const CHECKOUT = path.resolve('.');
const MINUTES = 60_000;

function succeeds(folder, ...command) {
  const result = run(folder, ...command);
  expect(result).toMatchObject({ code: 0, out: result.out, err: result.err });
  return result.out;
}

function tarball() {
  const folder = scratchFolder();
  succeeds(CHECKOUT, 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, fs.readdirSync(folder)[0]);
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(CHECKOUT)}`],
])('installed from %s', (_source, specifier) => {
  const folder = scratchFolder({ 'package.json': '{ "private": true }' });
  const [command, examples] = ['.bin/latchwork', 'latchwork/resources/examples'].map((own) =>
    path.join(folder, 'node_modules', own),
  );
  beforeAll(() => succeeds(folder, 'npm', 'install', '--no-audit', '--prefer-offline', specifier()), 5 * MINUTES);

  test('the command reads Esterel and RTL, and draws', () => {
    for (const example of ['abro', 'one-line-fix'])
      expect(succeeds(folder, command, 'verify', path.join(examples, example), '--force')).toMatch(/^passed/);
    expect(succeeds(folder, command, 'export', path.join(examples, 'abro/abro.strl'), '-o', 'a.svg')).toContain(
      'shapes',
    );
  });

  test('the server has the page and its script', async () => {
    const server = spawn(command, ['serve', '--json'], { cwd: folder, env: environment });
    try {
      const { address } = JSON.parse(String((await once(server.stdout, 'data'))[0]));
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
      expect((await fetch(new URL(script, address))).status).toBe(200);
    } finally {
      server.kill();
    }
  });

  test("the manual's program has its types, runs, and ends", () => {
    const [, program, printed] = /```js\n([^]*?)```[^]*?```text\n([^]*?)```/.exec(
      fs.readFileSync('docs/library.md', 'utf-8'),
    );
    const wrong =
      "\n// @ts-expect-error\nawait equiv({ before: 1 }).catch(() => 0);\n// @ts-expect-error\nverdict === 'proved';\n";
    for (const file of ['use.mjs', 'use.mts']) fs.writeFileSync(path.join(folder, file), program + wrong);
    succeeds(
      folder,
      path.join(CHECKOUT, 'node_modules/.bin/tsc'),
      ...'--strict --noEmit --module node16 --target es2022 use.mts'.split(' '),
    );
    expect(succeeds(folder, process.execPath, 'use.mjs')).toBe(printed);
    const cancelled =
      "require('latchwork').check({ design: { file: 'a.strl' } }, { signal: AbortSignal.abort() }).catch(({ kind }) => console.log(kind))";
    expect(succeeds(folder, process.execPath, '-e', cancelled)).toBe('cancelled\n');
  });
});

test('electron-builder accepts its configuration, which has the four installers', () => {
  const script = `const { getConfig, validateConfiguration } = require('app-builder-lib/out/util/config/config');
    getConfig('.', null, null).then(async (c) => (await validateConfiguration(c, { isEnabled: false }), console.log([c.linux, c.mac, c.win].flatMap((own) => own.target).join())))`;
  expect(succeeds(CHECKOUT, process.execPath, '-e', script)).toMatch(/AppImage,deb,dmg,nsis\n$/);
});
