import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chromium } from '@playwright/test'
import { ensureChromium, quietFlags } from './find-chromium.js'

/** Serves dist/app on loopback and starts Chromium, for as long as `work(browser, url)` takes. */
export async function withBuiltApp(work) {
  const server = spawn(process.execPath, ['dist/lib/cli/main.js', '--port', '0'])
  let browser
  try {
    const [url] = String(await once(server.stdout, 'data')).match(/http\S+/)
    browser = await chromium.launch({
      executablePath: ensureChromium(),
      args: ['--disable-gpu', ...quietFlags],
    })
    return await work(browser, url)
  } finally {
    await browser?.close()
    server.kill()
  }
}
