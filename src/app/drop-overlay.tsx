import { useEffect, useState } from 'react'
import { openFile } from './app-store.ts'
import { attempt } from './notices.tsx'
import { filesInClipboard } from './import/pasted-file.ts'

async function openFiles(files: readonly File[]): Promise<void> {
  for (const file of files) await openFile(file)
}

function onPaste(event: ClipboardEvent): void {
  const { target, clipboardData } = event
  const isTaken =
    target instanceof Element && target.closest('textarea, [type=text], [type=search], [role=dialog]')
  if (isTaken || !clipboardData) return
  event.preventDefault()
  void attempt(() => openFiles(filesInClipboard(clipboardData)))
}

/** Makes the whole window a place to drop files and to paste tables. */
export function DropOverlay() {
  const [isOver, setIsOver] = useState(false)
  useEffect(() => {
    const listening = new AbortController()
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return
          event.preventDefault()
          handle(event)
        },
        listening,
      )
    onFiles('dragover', () => setIsOver(true))
    onFiles('dragleave', (event) => setIsOver(event.relatedTarget !== null))
    onFiles('drop', (event) => {
      setIsOver(false)
      const files = [...event.dataTransfer!.files]
      // The entries are gone once this handler returns.
      const entries = Array.from(event.dataTransfer!.items).flatMap((item) => item.webkitGetAsEntry() ?? [])
      void attempt(async () => {
        if (!entries.some(({ isDirectory }) => isDirectory)) return openFiles(files)
        return openFile(await (await import('./import/open-folder.ts')).droppedFolders(entries))
      })
    })
    addEventListener('paste', onPaste, listening)
    return () => listening.abort()
  }, [])
  return isOver && <div className="drop-overlay">Drop to open. The file stays on this device.</div>
}
