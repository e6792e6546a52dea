// Runs a Yosys script on the files of the current folder.
import fs from 'node:fs';
import { runYosys } from '@yowasp/yosys';

const files = Object.fromEntries(
  fs
    .readdirSync('.', { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => [name, fs.readFileSync(name)]),
);
const written = await runYosys(['-q', '-p', process.argv[2]], files);
for (const [name, content] of Object.entries(written))
  if (!(name in files) && (typeof content === 'string' || content instanceof Uint8Array))
    fs.writeFileSync(name, content);
