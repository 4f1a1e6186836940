// Times Coppice on one workload in a Chromium of its own, in a worker, as the app runs it.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { ensureChromium, quietFlags } from '../scripts/find-chromium.js'
import { serveBundle } from '../scripts/serve-bundle.js'

/** The page's resident memory, now (VmRSS) or at its peak (VmHWM). NaN on a system other than Linux. */
export async function rendererBytes(browser, field) {
  const session = await browser.newBrowserCDPSession()
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  const sizes = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => {
      const status = existsSync(`/proc/${id}`) ? readFileSync(`/proc/${id}/status`, 'utf8') : ''
      return 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1])
    })
  return Math.max(...sizes)
}

export async function timeInBrowser({ workload, folder, file, threads }, isolated) {
  const executablePath = ensureChromium()
  const browser = await chromium.launch({ executablePath, args: [...quietFlags, '--js-flags=--expose-gc'] })
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, join(folder, name)]))
  let site
  try {
    site = await serveBundle(join(import.meta.dirname, 'in-worker.js'), files)
    const worker = await site.open(await browser.newPage(), { isolated })
    await worker.evaluate((count) => harness.warmUp(count), threads)
    const idleBytes = await rendererBytes(browser, 'VmRSS')
    const result = await worker.evaluateHandle((task) => harness.measure(task), { workload, threads })
    const peakBytes = (await rendererBytes(browser, 'VmHWM')) - idleBytes
    writeFileSync(file, await result.evaluate(({ output }) => output()))
    const measured = await result.evaluate(({ seconds, figures }) => ({ seconds, ...figures }))
    return { ...measured, peakBytes, runtime: `Chromium ${browser.version()}` }
  } finally {
    await browser.close()
    site?.close()
  }
}
