import vue from '@vitejs/plugin-vue';

export default {
  root: import.meta.dirname,
  plugins: [vue()],
  logLevel: 'warn',
  build: {
    target: 'chrome114',
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
  },
};
