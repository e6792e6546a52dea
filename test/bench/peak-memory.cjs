// Preloaded into the command under measurement: reports the peak resident kilobytes of all its threads.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS}\n`));
}
