import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import sirv from 'sirv'
import { CoppiceError } from '../core/errors.ts'
import { ISOLATION_HEADERS } from '../core/platform.ts'
import { quote } from '../core/words.ts'

// Notebooks are stored per origin, so the port should be the same from day to day.
const USUAL_PORT = 4747
const LOOPBACK = '127.0.0.1'
// The files are public, and pages on other origins load them for widgets.
const HEADERS = {
  ...ISOLATION_HEADERS,
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
}

function checkPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new CoppiceError(
    'invalid-parameter',
    `--port must be a whole number from 0 to 65535; got ${quote(text)}.`,
  )
}

export async function serveAppCommand(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { port: { type: 'string' } } })
  const port = values.port === undefined ? USUAL_PORT : checkPort(values.port)
  const serveFile = sirv(fileURLToPath(new URL('../../app', import.meta.url)), { dev: true, etag: true })
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value)
    serveFile(request, response)
  })
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
    if (values.port !== undefined)
      throw new CoppiceError('invalid-parameter', `Port ${port} is in use. Choose another.`)
    await once(server.listen(0, LOOPBACK), 'listening')
  }
  console.log(`Coppice is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`)
}
