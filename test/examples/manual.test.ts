/** Each `sh` block that starts in an example is run there. A line must exit with 0, unless its comment says otherwise. */
import fs from 'node:fs';
import path from 'node:path';
import { ENTRY, EXAMPLES, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const PAGES = ['README.md', ...fs.readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const textOf = (page) => fs.readFileSync(page, 'utf-8');
const BLOCKS = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```sh\n([^]*?)\n```$/gm), ([, block]) => [page, block]),
);

test.each(BLOCKS.filter(([, block]) => !block.startsWith('npm ')))('the commands of %s work', (_page, block) => {
  const root = scratchFolder();
  fs.cpSync(EXAMPLES, path.join(root, 'resources/examples'), { recursive: true });
  expect(block).toMatch(/^cd resources\/examples\//);
  let folder = root;
  for (const line of block.split('\n').filter(Boolean)) {
    if (line.startsWith('cd ')) folder = path.join(folder, line.slice(3));
    else {
      const command = line.replace(/^(npx )?latchwork /, () => '"$0" "$1" ');
      const { code, err } = run(folder, 'sh', '-c', command, process.execPath, ENTRY);
      expect({ line, code, err }).toMatchObject({ code: Number(/# exits with (\d)/.exec(line)?.[1] ?? 0), line, err });
    }
  }
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    Array.from(textOf(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(([, target, anchor]) => {
    const file = target ? path.join(path.dirname(page), target) : page;
    return !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
