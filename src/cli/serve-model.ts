import { createServer } from 'node:http'
import type { IncomingMessage, Server } from 'node:http'
import { isIP } from 'node:net'
import { CoppiceError, toCoppiceError } from '../core/errors.ts'
import { formatCount, quote } from '../core/words.ts'
import { inputColumns } from '../ml/files/input-columns.ts'
import { parseCommand, wholeNumber } from './arguments.ts'
import { jsonRows, tableOfJson } from './json-rows.ts'
import { listen, LOOPBACK } from './listen.ts'
import { NETWORK_FLAGS, openModel } from './open-model.ts'
import type { OpenModel } from './open-model.ts'

const USAGE = 'Usage: coppice serve MODEL [--port N] [--host ADDRESS] [--max-body BYTES]'
const FLAGS = {
  ...NETWORK_FLAGS,
  port: { type: 'string' },
  host: { type: 'string' },
  'max-body': { type: 'string' },
} as const
const USUAL_PORT = 4748
const USUAL_BODY = 10_000_000
const LARGEST_BODY = 250_000_000

interface Reply {
  readonly status: number
  readonly body: object
  readonly headers?: Record<string, string>
}

function failure(status: number, { code, message }: Pick<CoppiceError, 'code' | 'message'>): Reply {
  return { status, body: { error: { code, message } } }
}

const refusal = (status: number, message: string) => failure(status, { code: 'invalid-input', message })

/** Nothing, as soon as it passes the limit. The rest is still read and dropped, so that the client can hear why. */
function readBody(request: IncomingMessage, limit: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    request.on('error', reject).on('end', () => resolve(Buffer.concat(chunks)))
    request.on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size <= limit) chunks.push(chunk)
      else resolve(undefined)
    })
  })
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body))
  } catch (cause) {
    throw new CoppiceError('invalid-input', `The body is not JSON: ${(cause as Error).message}`, { cause })
  }
}

/** A web page can point its own domain at this machine, and then read whatever answers to that name. */
function namesThisMachine(host = ''): boolean {
  const name = host.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1')
  return name === 'localhost' || isIP(name) !== 0
}

function modelServer({ model, apply }: OpenModel, bodyLimit: number, isPrivate: boolean): Server {
  const columns = inputColumns(model.data)

  async function predict(request: IncomingMessage): Promise<Reply> {
    const body = await readBody(request, bodyLimit)
    if (!body)
      return failure(413, {
        code: 'limit-exceeded',
        message: `The body is more than ${formatCount(bodyLimit)} bytes, the limit.`,
      })
    const result = await apply(tableOfJson(parseJson(body), columns))
    return { status: 200, body: { predictions: jsonRows(result), warnings: result.warnings } }
  }

  async function reply(request: IncomingMessage): Promise<Reply> {
    const { method, url = '', headers } = request
    if (isPrivate && !namesThisMachine(headers.host))
      return refusal(403, `This server answers to localhost, not to ${quote(headers.host)}.`)
    const [path] = url.split('?')
    const allow = { '/': 'GET', '/predict': 'POST' }[path]
    if (typeof allow !== 'string')
      return refusal(404, `There is nothing at ${quote(path)}. Send rows to POST /predict.`)
    if (method !== allow)
      return { ...refusal(405, `${path} takes ${allow}, not ${method}.`), headers: { allow } }
    if (path === '/predict') return predict(request)
    const { algorithm, task, params, target } = model.data
    return { status: 200, body: { algorithm, task, params, columns, target } }
  }

  return createServer((request, response) => {
    void reply(request)
      .then((answer) => ({ ...answer, text: JSON.stringify(answer.body) }))
      .catch((thrown: unknown) => {
        const error = toCoppiceError(thrown)
        const answer = failure(['internal', 'out-of-memory'].includes(error.code) ? 500 : 400, error)
        return { ...answer, text: JSON.stringify(answer.body) }
      })
      .then(({ status, headers, text }) => {
        response.writeHead(status, {
          ...headers,
          'content-type': 'application/json',
          'x-content-type-options': 'nosniff',
        })
        response.end(`${text}\n`)
      })
  })
}

/** `coppice serve MODEL`: answers POST /predict. */
export async function serveModelCommand(args: string[]): Promise<void> {
  const { flags, paths } = parseCommand(args, FLAGS, USAGE)
  if (paths.length !== 1) throw new CoppiceError('invalid-input', `Name one model to serve. ${USAGE}`)
  const bodyLimit = wholeNumber('--max-body', flags['max-body'] ?? String(USUAL_BODY), 1, LARGEST_BODY)
  // Node would take an empty host for every address.
  const host = flags.host || LOOPBACK
  const opened = await openModel(paths[0], flags)
  const url = await listen(
    modelServer(opened, bodyLimit, /^(127\.|localhost$|::1$)/.test(host)),
    flags.port,
    USUAL_PORT,
    host,
  )
  console.log(`${opened.model.algorithm} is at ${url}predict`)
}
