import fs from 'node:fs';
import path from 'node:path';
import { runJob } from '../../core/jobs';
import { diskFiles } from '../../host/files/disk';
import { readProjectFile } from '../../host/project/project-file';
import { EXAMPLES, latchwork } from '../support/command';
import { contextOf } from '../support/designs';
import { READERS } from '../support/readers';
import { scratchFolder } from '../support/scratch';

const FOLDER = 'mes pièces';
const utf16 = (text) => Buffer.from(text, 'utf16le');

const WAYS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 without a mark': utf16,
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  tabs: (text) => text.replace(/^ +/gm, (spaces) => '\t'.repeat(spaces.length)),
};

/** The reply, without offsets, the engine that won, and what names the file. */
async function replyTo({ files, file, request }, content, { folder = '.', name = file } = {}) {
  const at = (own) => path.posix.join(folder, own);
  const others = Object.entries(files).flatMap(([own, text]) => (own === file ? [] : [[at(own), text]]));
  const disk = diskFiles(scratchFolder({ ...Object.fromEntries(others), [at(name)]: content }));
  const [job, parameters] = request(at(name), at, disk.read(at(name), Infinity).text);
  const reply = await runJob(job, parameters, { ...contextOf({}), files: disk });
  const text = JSON.stringify(reply, (key, value) => (key === 'end' || key === 'method' ? undefined : value));
  return JSON.parse(text.replaceAll(`${FOLDER}/`, '').replaceAll(name, file));
}

describe.each(Object.keys(READERS).filter((reader) => reader !== 'binary AIGER'))('%s', (reader) => {
  let sample;
  beforeAll(async () => (sample = await READERS[reader]()));

  test.each(['whole', 'with a fault'])('%s, reads the same however it was saved', async (state) => {
    const { files, file, comment } = sample;
    const lines = files[file].split('\n');
    if (comment) lines.unshift(comment('café'));
    if (state !== 'whole') lines.splice(1, 0, '  @ ]');
    const text = lines.join('\n');
    const clean = await replyTo(sample, text);
    expect(Boolean((clean.failure ?? clean.result).diagnostics?.some(({ span }) => span?.file === file))).toBe(
      state !== 'whole',
    );
    for (const [way, save] of Object.entries(WAYS))
      expect([way, await replyTo(sample, save(text))]).toEqual([way, clean]);
    // A map is found by its name.
    const name = reader === 'a map' ? file : file.replace(/\.\w+$/, (extension) => extension.toUpperCase());
    expect(await replyTo(sample, text, { folder: FOLDER, name })).toEqual(clean);
  });
});

test.each(Object.keys(WAYS))('a project file is read with %s', (way) => {
  const text = '{\n  "version": 1,\n  "name": "Café"\n}\n';
  expect(readProjectFile(scratchFolder({ 'latchwork.json': WAYS[way](text) }))).toEqual({ version: 1, name: 'Café' });
});

test('RTL, its include and its module beside it are read as they were saved', () => {
  const read = (name) => fs.readFileSync(path.join(EXAMPLES, 'shared-multiplier', name), 'utf-8');
  const folder = scratchFolder({
    'clean/arbiter.v': read('arbiter.v'),
    [`${FOLDER}/TOP.V`]: WAYS['UTF-16'](
      '`include "côté a.vh"\nmodule top (input clk, rst, input [`N:0] request, output [`N:0] grant);\narbiter u (clk, rst, request, grant);\nendmodule\n',
    ),
    [`${FOLDER}/côté a.vh`]: WAYS['Latin-1'](WAYS.CR('// é\n`define N 3\n')),
    [`${FOLDER}/arbiter.V`]: WAYS['a byte-order mark'](read('arbiter.v').trimEnd()),
  });
  expect(latchwork(folder, 'equiv', 'clean/arbiter.v', `${FOLDER}/TOP.V`)).toMatchObject({ code: 0 });
});
