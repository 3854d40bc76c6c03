import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig({
  base: '/console/',
  resolve: { conditions: ['meterhead-source', ...defaultClientConditions] },
  build: {
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    license: { fileName: 'assets/licenses.md' },
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
  server: {
    proxy: { '^/(v1/|console/config.json)': process.env.METERHEAD_URL ?? 'http://127.0.0.1:8080' },
  },
});
