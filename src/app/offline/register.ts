// Installs the service worker, and offers its updates.
import { notify } from '../notices.tsx'
import { hosted, samplesUsed } from '../hosted.ts'
import { SAMPLE_CACHE, TAKE_OVER } from './protocol.ts'

const CHECK_EVERY_MS = 60 * 60 * 1000

async function takeOver(waiting: ServiceWorker): Promise<void> {
  const { port1, port2 } = new MessageChannel()
  const answer = new Promise((resolve) => port1.addEventListener('message', ({ data }) => resolve(data)))
  port1.start()
  const reload = () => location.reload()
  navigator.serviceWorker.addEventListener('controllerchange', reload)
  waiting.postMessage(TAKE_OVER, [port2])
  if (await answer) return
  navigator.serviceWorker.removeEventListener('controllerchange', reload)
  offer(waiting, 'Close your other Coppice tabs first, so that the update interrupts nothing.')
}

function offer(waiting: ServiceWorker, text = 'A new version of Coppice is ready.'): void {
  notify('update', { text, action: { label: 'Update and reload', run: () => takeOver(waiting) } })
}

export async function goOffline(): Promise<void> {
  const registration = await navigator.serviceWorker.register(new URL('service-worker.js', hosted.appUrl))
  const offerIfWaiting = () => registration.active && registration.waiting && offer(registration.waiting)
  const watch = () => registration.installing?.addEventListener('statechange', offerIfWaiting)
  registration.addEventListener('updatefound', watch)
  watch()
  offerIfWaiting()
  setInterval(() => void registration.update().catch(() => {}), CHECK_EVERY_MS)
  if (!navigator.serviceWorker.controller) await keepFilesUsedSoFar()
}

/** On a first visit, a big sample or a thumbnail may be loaded before the service worker is there to keep it. */
async function keepFilesUsedSoFar(): Promise<void> {
  await new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve))
  const cache = await caches.open(SAMPLE_CACHE)
  for (const url of samplesUsed) if (!(await caches.match(url, { ignoreSearch: true }))) await cache.add(url)
  for (const { currentSrc } of document.querySelectorAll<HTMLImageElement>('.example img'))
    if (currentSrc) await fetch(currentSrc, { cache: 'force-cache' })
}
