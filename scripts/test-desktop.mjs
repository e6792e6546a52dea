import { driveApp } from './desktop.mjs';

if (!process.env.LATCHWORK_CORPUS) console.log('LATCHWORK_CORPUS is not set, so test/desktop/corpus is left out.');
process.exitCode = driveApp('npx', 'jest', '--selectProjects', 'desktop', '--runInBand', ...process.argv.slice(2));
