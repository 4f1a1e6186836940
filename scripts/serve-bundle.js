// Puts a module in a real browser, for the engine's tests and the benchmark.
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import { build } from 'vite'

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

async function bundle(entry) {
  const [{ output }] = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { write: false, lib: { entry, formats: ['es'], fileName: () => 'entry.js' } },
  })
  return new Map(output.map(({ fileName, code }) => [fileName, code]))
}

/**
 * Serves a bundle of `entry` on loopback, with `files` (paths by name) beside it. `open` runs it on a Playwright
 * page or in a worker of that page, and returns the one that it is in. It must set `globalThis.harness`.
 */
export async function serveBundle(entry, files = {}) {
  const scripts = await bundle(entry)
  const server = createServer((request, response) => {
    const [, folder, name] = request.url.split('/')
    const send = (type) =>
      response.writeHead(200, { 'Content-Type': type, ...(folder === 'isolated' && ISOLATION) })
    if (name === '')
      send('text/html').end('<!doctype html><title>Coppice</title><link rel="icon" href="data:,">')
    else if (scripts.has(name)) send('text/javascript').end(scripts.get(name))
    else if (Object.hasOwn(files, name)) createReadStream(files[name]).pipe(send('application/octet-stream'))
    else response.writeHead(404).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  async function open(page, { isolated = true, inWorker = true } = {}) {
    await page.goto(`http://127.0.0.1:${server.address().port}/${isolated ? 'isolated' : 'plain'}/`)
    const script = new URL('entry.js', page.url()).href
    const start = (url) => void (globalThis.worker = new Worker(url, { type: 'module' }))
    const [place] = inWorker
      ? await Promise.all([page.waitForEvent('worker'), page.evaluate(start, script)])
      : [page]
    await place.evaluate(`import('${script}').then(() => {})`)
    return place
  }

  function close() {
    server.close()
    server.closeAllConnections()
  }

  return { open, close }
}
