// Serves the app from a cache, with the headers that let it use threads on any static host.
import { PrecacheController } from 'workbox-precaching'
import { ISOLATION_HEADERS } from '../../core/platform.ts'
import { SAMPLE_CACHE, TAKE_OVER } from './protocol.ts'

// TypeScript cannot have the types of a page and of a service worker in one project, so these are the few in use.
interface LastingEvent {
  waitUntil(work: Promise<unknown>): void
}
interface Events {
  install: LastingEvent
  activate: LastingEvent
  fetch: LastingEvent & { request: Request; respondWith(response: Promise<Response>): void }
  message: LastingEvent & MessageEvent
}
declare const self: {
  readonly __WB_MANIFEST: { url: string; revision: string | null }[]
  readonly registration: ServiceWorkerRegistration
  readonly clients: {
    claim(): Promise<void>
    matchAll(options: object): Promise<{ url: string; frameType: string }[]>
  }
  skipWaiting(): Promise<void>
  addEventListener<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void
}

const BLANK_PICTURE = '<svg xmlns="http://www.w3.org/2000/svg"/>'

const { scope } = self.registration
const precache = new PrecacheController()
precache.addToCacheList(self.__WB_MANIFEST)

function isolated(response: Response): Response {
  const headers = new Headers(response.headers)
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value)
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers })
}

async function bigSample(request: Request, event: LastingEvent): Promise<Response> {
  const cache = await caches.open(SAMPLE_CACHE)
  const kept = await cache.match(request.url)
  if (kept) return kept
  const response = await fetch(request)
  const isSample = response.ok && !response.headers.get('content-type')?.startsWith('text/html')
  if (isSample) event.waitUntil(cache.put(request.url, response.clone()))
  return response
}

/** The gallery's pictures are kept as they are seen. Offline, one that never was is blank. */
async function thumbnail(request: Request, event: LastingEvent): Promise<Response> {
  const cache = await caches.open('coppice-thumbnails')
  try {
    const response = await fetch(request)
    if (response.ok) event.waitUntil(cache.put(request.url, response.clone()))
    return response
  } catch {
    const headers = { 'content-type': 'image/svg+xml' }
    return (await cache.match(request.url)) ?? new Response(BLANK_PICTURE, { headers })
  }
}

self.addEventListener('fetch', (event) => {
  const { request } = event
  const { origin, pathname } = new URL(request.url)
  const address = origin + pathname
  const file = address === scope ? `${scope}index.html` : address
  if (request.method !== 'GET') return
  // Whatever else lives on this origin is none of its business.
  if (precache.getCacheKeyForURL(file)) {
    event.respondWith(
      precache.matchPrecache(file).then(async (kept) => isolated(kept ?? (await fetch(file)))),
    )
  } else if (address.startsWith(`${scope}samples/`)) event.respondWith(bigSample(request, event))
  else if (address.startsWith(`${scope}examples/`) && address.endsWith('.webp'))
    event.respondWith(thumbnail(request, event))
})

self.addEventListener('install', (event) => void precache.install(event as never))
self.addEventListener('activate', (event) =>
  event.waitUntil(precache.activate(event as never).then(() => self.clients.claim())),
)

// Taking over deletes the old version's files, which another open tab may be about to load.
self.addEventListener('message', (event) => {
  async function answer(): Promise<void> {
    const windows = await self.clients.matchAll({ type: 'window', includeUncontrolled: true })
    const isAlone =
      windows.filter(({ url, frameType }) => url.startsWith(scope) && frameType !== 'nested').length <= 1
    event.ports[0].postMessage(isAlone)
    if (isAlone) await self.skipWaiting()
  }
  if (event.data === TAKE_OVER) event.waitUntil(answer())
})
