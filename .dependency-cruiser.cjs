const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid(
      'core-stands-alone',
      { path: '^core' },
      { path: '^(host|electron|renderer)/|^node_modules/(electron|vue|pinia)/' },
    ),
    forbid(
      'no-node-in-core-or-renderer',
      { path: '^(core|renderer)', pathNot: 'vite.config' },
      { dependencyTypes: ['core'] },
    ),
    forbid('host-knows-no-window', { path: '^host' }, { path: '^(electron|renderer)/|^node_modules/electron/' }),
    forbid('electron-is-a-shell', { path: '^electron' }, { path: '^renderer/' }),
    forbid('renderer-talks-by-messages', { path: '^renderer' }, { path: '^(host|electron)/' }),
    forbid(
      'renderer-computes-nothing-heavy',
      { path: '^renderer' },
      {
        path: '^core/(solve|verify|formats|esterel|verilog|yosys|import|jobs)/',
        pathNot: '^core/(esterel/tokens|formats/verilog-names|jobs/(formats|port-maps|trace-of-both))',
        dependencyTypesNot: ['type-only'],
      },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.base.json' },
  },
};
