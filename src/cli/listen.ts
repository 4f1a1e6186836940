import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { CoppiceError } from '../core/errors.ts'
import { wholeNumber } from './arguments.ts'

export const LOOPBACK = '127.0.0.1'

/** Gives the server's URL. If no port was asked for and the usual one is taken, any will do. */
export async function listen(
  server: Server,
  asked: string | undefined,
  usualPort: number,
  host = LOOPBACK,
): Promise<string> {
  const port = asked === undefined ? usualPort : wholeNumber('--port', asked, 0, 65_535)
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
    if (asked !== undefined)
      throw new CoppiceError('invalid-parameter', `Port ${port} is in use. Choose another.`)
    await once(server.listen(0, host), 'listening')
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`
}
