// One build for each mode. "standalone" goes first, since the app keeps its script for offline use.
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import type { UserConfig } from 'vite'
import { contentSecurity } from './scripts/vite/content-security.js'
import { noPressStyle } from './scripts/vite/no-press-style.js'
import { offline } from './scripts/vite/offline.js'
import { packedSamples } from './scripts/vite/packed-samples.js'
import { sizeBudget } from './scripts/vite/size-budget.js'
import { ISOLATION_HEADERS } from './src/core/platform.ts'

// Otherwise a NODE_ENV left in the shell would put React's development code in the build.
if (process.argv.includes('build')) process.env.NODE_ENV = 'production'

const APP = 'dist/app'
const common = { target: 'es2023', reportCompressedSize: false, chunkSizeWarningLimit: Infinity }

function app(): UserConfig {
  return {
    base: './',
    plugins: [react(), noPressStyle(), contentSecurity(), offline(), sizeBudget(APP)],
    worker: { format: 'es', plugins: () => [sizeBudget()] },
    server: { host: '127.0.0.1', headers: ISOLATION_HEADERS },
    build: {
      ...common,
      outDir: APP,
      emptyOutDir: false,
      modulePreload: { polyfill: false },
      rolldownOptions: {
        input: { index: 'index.html', embed: 'src/embed/script.ts' },
        output: { entryFileNames: ({ name }) => (name === 'embed' ? 'embed.js' : 'assets/[name]-[hash].js') },
      },
    },
  }
}

/** The element with its worker inside. */
function selfContained(entry: string, outDir: string, fileName: string, codeSplitting: boolean): UserConfig {
  return {
    plugins: [react(), noPressStyle(), packedSamples()],
    define: { 'process.env.NODE_ENV': '"production"' },
    worker: { format: 'iife', rolldownOptions: { output: { codeSplitting: false } } },
    build: {
      ...common,
      outDir,
      copyPublicDir: false,
      lib: { entry, formats: ['es'], fileName },
      rolldownOptions: { output: { codeSplitting, minify: true } },
    },
  }
}

export default defineConfig(({ mode }) => {
  if (mode === 'standalone') return selfContained('src/embed/standalone.ts', APP, 'standalone', false)
  if (mode === 'package') return selfContained('src/embed/package.ts', 'dist/embed', 'index', true)
  return app()
})
