import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'
import { test as base } from './support.ts'

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

/** A plain host on a loopback origin of its own: `files` by path, and `folder` under /sub/coppice/. Nothing is cached. */
async function startHost({ files = {}, folder = '', headers = {} }) {
  const served = []
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://host').pathname).replace(
      /\/$/,
      '/index.html',
    )
    const onDisk =
      folder && path.startsWith('/sub/coppice/') && join(folder, path.slice('/sub/coppice/'.length))
    const body = files[path] ?? (onDisk && existsSync(onDisk) ? readFileSync(onDisk) : undefined)
    served.push({ path, body })
    const type = TYPES[extname(path)] ?? 'application/octet-stream'
    const status = path === '/favicon.ico' ? 204 : 404
    response
      .writeHead(body === undefined ? status : 200, {
        'content-type': type,
        'cache-control': 'no-store',
        ...headers,
      })
      .end(body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const origin = `http://127.0.0.1:${server.address().port}`
  const stop = () => server.close().closeAllConnections()
  return { origin, app: `${origin}/sub/coppice/`, files, served, stop }
}

export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  host: async ({}, provide) => {
    const started = []
    await provide(async (options) => {
      started.push(await startHost(options))
      return started.at(-1)
    })
    for (const { stop } of started) stop()
  },
})

export const CORS = { 'access-control-allow-origin': '*' }

export const pageWith = (body) => `<!doctype html><meta charset="utf-8"><title>Docs</title>${body}`
