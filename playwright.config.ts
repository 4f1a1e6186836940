import { once } from 'node:events'
import { createServer } from 'node:net'
import type { AddressInfo } from 'node:net'
import { defineConfig } from '@playwright/test'
import { findChromium, quietFlags } from './scripts/find-chromium.js'

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return String(port)
}

// The test process reads this file again, and finds the port in the environment that it inherits.
const port = (process.env.COPPICE_PORT ||= await freePort())
const baseURL = `http://127.0.0.1:${port}`

export default defineConfig({
  testDir: 'e2e',
  workers: 1,
  retries: 0,
  timeout: 120_000,
  // Speed is measured by the benchmarks, so a busy machine should not fail a test.
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findChromium(), args: ['--disable-gpu', ...quietFlags] },
  },
  webServer: { command: `node dist/lib/cli/main.js --port ${port}`, url: baseURL },
})
