// Fetches a file for the Url step, and explains each way in which that fails.
import { directAddress } from '../../core/data-address.ts'
import { CoppiceError } from '../../core/errors.ts'
import { limits, tooMuchData } from '../../core/limits.ts'
import { quote } from '../../core/words.ts'

const SAVE_IT = 'Download the file and open it from your device.'
const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/
/** A browser may keep a Blob on disk, so the pieces are handed over as they come. */
const PART_BYTES = 2 ** 24

export interface DownloadOptions {
  readonly signal: AbortSignal
  /** `total` is absent where the server does not say. */
  readonly onProgress: (received: number, total?: number) => void
}

export function parseAddress(address: string): URL {
  if (address.trim() === '') throw new CoppiceError('invalid-parameter', 'Enter the address of a data file.')
  const url = URL.canParse(address.trim()) ? new URL(address.trim()) : undefined
  if (url?.username || url?.password) {
    throw new CoppiceError(
      'invalid-parameter',
      `The address holds a user name or password, which would be shared with the notebook. ${SAVE_IT}`,
    )
  }
  if (url?.protocol === 'https:' || url?.protocol === 'http:') return url
  throw new CoppiceError(
    'invalid-parameter',
    `Url: url must be a web address that starts with https:// or http://; got ${quote(address)}.`,
  )
}

export function fileNameAt(url: URL): string {
  return url.pathname.split('/').at(-1) || url.host
}

function failure(url: URL, what: string, advice: string, cause?: unknown): CoppiceError {
  const direct = directAddress(url.href)
  const next = direct ? `This is the address of a page about the data. Use ${direct} instead.` : advice
  return new CoppiceError('download-failed', `${what} ${next}`, { cause })
}

function statusAdvice(status: number): string {
  if (status === 401 || status === 403)
    return `Coppice never signs in, so the file must be public. ${SAVE_IT}`
  if (status === 404 || status === 410) return 'Check the address: the file may have moved, or be private.'
  return status === 429 || status >= 500 ? 'The server is busy or faulty. Try again later.' : SAVE_IT
}

async function request(url: URL, signal: AbortSignal): Promise<Response> {
  // Node has no origin, and with it neither mixed content nor CORS.
  const origin = (globalThis as { origin?: string }).origin
  if (origin?.startsWith('https:') && url.protocol === 'http:' && !LOOPBACK.test(url.hostname)) {
    const what = 'The browser does not let a secure page load from an http:// address (mixed content).'
    throw failure(url, what, `Try it with https://. If that fails: ${SAVE_IT.toLowerCase()}`)
  }
  const response = await fetch(url, { signal, credentials: 'omit', referrerPolicy: 'no-referrer' }).catch(
    (cause: unknown) => {
      // A browser does not tell a page which of the two it was.
      const orCors = origin ? ', or does not let other sites read its files (CORS)' : ''
      const advice = `Check the address and your connection. If it opens in a browser tab, ${SAVE_IT.toLowerCase()}`
      throw failure(url, `${url.host} could not be reached${orCors}.`, advice, cause)
    },
  )
  if (response.ok) return response
  throw failure(url, `${url.host} answered HTTP ${response.status}.`, statusAdvice(response.status))
}

function checkSize(url: URL, bytes: number): void {
  if (bytes <= limits.fileBytes) return
  throw tooMuchData(`The file at ${url.host} is more than 1 GB, the limit for a file.`)
}

async function receive(url: URL, response: Response, onProgress: DownloadOptions['onProgress']) {
  const total = Number(response.headers.get('content-length'))
  checkSize(url, total)
  const reader = response.body?.getReader()
  const parts: Blob[] = []
  let pieces: BlobPart[] = []
  let received = 0
  const brokeOff = (cause: unknown) => {
    throw failure(url, `The download from ${url.host} broke off.`, 'Try again.', cause)
  }
  for (;;) {
    const piece = (await reader?.read().catch(brokeOff))?.value
    if (!piece) return new Blob([...parts, ...pieces])
    received += piece.length
    checkSize(url, received)
    pieces.push(piece)
    if (received >= PART_BYTES * (parts.length + 1)) {
      parts.push(new Blob(pieces))
      pieces = []
    }
    // The stated length of a compressed response is that of its packed form.
    onProgress(received, total >= received ? total : undefined)
  }
}

export async function download(url: URL, { signal, onProgress }: DownloadOptions): Promise<Blob> {
  const leaving = new AbortController()
  try {
    const response = await request(url, AbortSignal.any([signal, leaving.signal]))
    const file = await receive(url, response, onProgress)
    // By content, because servers label CSV as text/html and pages as anything.
    if (!/^\s*<(!doctype html|!--|(html|head|body)[\s>])/i.test(await file.slice(0, 1024).text())) return file
    const advice = 'Use the address of the file itself: that of the page’s "Download" or "Raw" link.'
    throw failure(url, `${url.host} sent a web page, not a data file.`, advice)
  } catch (cause) {
    if (!signal.aborted) throw cause
    throw new CoppiceError('cancelled', 'The work was cancelled.', { cause })
  } finally {
    // Closes the connection if the body was not read to its end.
    leaving.abort()
  }
}
