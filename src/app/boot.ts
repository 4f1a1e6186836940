import { currentAddress } from './address.ts'
import { openFile, openLink, openSaved, useApp } from './app-store.ts'
import { loadCatalogue, onEngineLost } from './engine.ts'
import { attempt, notify } from './notices.tsx'
import { eraseDeleted } from './storage/saved-notebooks.ts'

// The first picture comes before the download of everything else.
const OFFLINE_AFTER_MS = 1500

/** How an installed app hears of the files that it was opened with. */
interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void
}

async function followAddress(): Promise<void> {
  const address = currentAddress()
  if (address.kind === 'frame') return location.reload()
  if (address.kind === 'home' || address.kind === 'device') return useApp.setState({ screen: address.kind })
  await attempt(() => (address.kind === 'link' ? openLink(location.href) : openSaved(address.id)))
  if (useApp.getState().screen === 'opening') useApp.setState({ screen: 'home' })
}

export async function boot(): Promise<void> {
  addEventListener('hashchange', () => void followAddress())
  onEngineLost(() =>
    notify('engine', { text: 'The engine stopped and was started again. Your notebooks are intact.' }),
  )
  if (currentAddress().kind === 'home') useApp.setState({ screen: 'home' })
  try {
    useApp.setState({ catalogue: await loadCatalogue([]) })
  } catch (error) {
    useApp.setState({ screen: 'home' })
    throw error
  }
  if (useApp.getState().screen === 'opening') await followAddress()

  const { launchQueue } = globalThis as { launchQueue?: LaunchQueue }
  launchQueue?.setConsumer(({ files }) => {
    void attempt(async () => {
      for (const handle of files) await openFile(await handle.getFile())
    })
  })
  // Tidying up can wait for another day if the store is unavailable.
  eraseDeleted().catch(() => {})
  if (import.meta.env.PROD) {
    // Where service workers are not allowed, the app works as any page does.
    setTimeout(
      () => void import('./offline/register.ts').then(({ goOffline }) => goOffline()).catch(() => {}),
      OFFLINE_AFTER_MS,
    )
  }
}
