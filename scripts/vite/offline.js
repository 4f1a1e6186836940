import { VitePWA } from 'vite-plugin-pwa'

const BIG_SAMPLE_BYTES = 300_000

const icon = (name, size, purpose) => ({
  src: `icons/${name}.png`,
  sizes: `${size}x${size}`,
  type: 'image/png',
  purpose,
})

const manifest = {
  name: 'Coppice',
  short_name: 'Coppice',
  description: 'Watch machine learning happen on your own data, wholly in your browser.',
  id: './',
  start_url: './',
  scope: './',
  display: 'standalone',
  theme_color: '#1f6b4a',
  background_color: '#f6f7f4',
  icons: [icon('192', 192, 'any'), icon('512', 512, 'any'), icon('maskable', 512, 'maskable')],
  file_handlers: [
    {
      action: './',
      accept: {
        'application/json': ['.json'],
        'application/jsonl': ['.jsonl', '.ndjson'],
        'application/vnd.apache.arrow.file': ['.arrow', '.feather'],
        'application/vnd.apache.parquet': ['.parquet'],
        'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': ['.xlsx'],
        'application/x-npy': ['.npy'],
        'text/csv': ['.csv'],
        'text/tab-separated-values': ['.tsv'],
        'text/x-arff': ['.arff'],
      },
    },
  ],
}

function withoutBigSamples(entries) {
  return {
    manifest: entries.filter(({ url, size }) => !url.startsWith('samples/') || size < BIG_SAMPLE_BYTES),
  }
}

export function offline() {
  return VitePWA({
    strategies: 'injectManifest',
    srcDir: 'src/app/offline',
    filename: 'service-worker.ts',
    injectRegister: false,
    includeManifestIcons: false,
    manifest,
    injectManifest: {
      rollupFormat: 'iife',
      globPatterns: ['**/*'],
      globIgnores: ['service-worker.js', 'manifest.webmanifest', 'examples/*.webp'],
      maximumFileSizeToCacheInBytes: 2 ** 24,
      manifestTransforms: [withoutBigSamples],
    },
  })
}
