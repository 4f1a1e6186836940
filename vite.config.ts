import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { ISOLATION_HEADERS } from './src/core/platform.ts'

export default defineConfig({
  base: './',
  plugins: [react()],
  build: { outDir: 'dist/app', target: 'es2023', reportCompressedSize: false },
  worker: { format: 'es' },
  server: { host: '127.0.0.1', headers: ISOLATION_HEADERS },
})
