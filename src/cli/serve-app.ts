import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import sirv from 'sirv'
import { ISOLATION_HEADERS } from '../core/platform.ts'
import { listen } from './listen.ts'

// Notebooks are stored per origin, so the port should be the same from day to day.
const USUAL_PORT = 4747
// The files are public, and pages on other origins load them for widgets.
const HEADERS = {
  ...ISOLATION_HEADERS,
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
}

export async function serveAppCommand(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { port: { type: 'string' } } })
  const serveFile = sirv(fileURLToPath(new URL('../../app', import.meta.url)), { dev: true, etag: true })
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value)
    serveFile(request, response)
  })
  console.log(`Coppice is at ${await listen(server, values.port, USUAL_PORT)}`)
}
