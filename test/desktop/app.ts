import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { start } from '../support/window.mjs';

/** Starts the packed app with folders of its own. */
export const launch = ({ project = undefined, home = scratchFolder(), profile = scratchFolder() } = {}) =>
  start({ project, home, profile });

/** Gives a function that opens a copy of an example, or a folder of these files. The app ends with each test, which fails on an error in its console. */
export function windowForEachTest() {
  let window;
  afterEach(async () => {
    await window.quit();
    expect(window.errors).toEqual([]);
  });
  return async (example, { file = '', ...folders } = {}) => {
    const project = scratchFolder(typeof example === 'string' ? {} : example);
    if (typeof example === 'string') fs.cpSync(path.join(EXAMPLES, example), project, { recursive: true });
    window = await launch({ project: path.join(project, file), ...folders });
    return { ...window, project, read: (name) => fs.readFileSync(path.join(project, name), 'utf-8') };
  };
}
