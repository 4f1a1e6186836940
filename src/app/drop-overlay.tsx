import { useEffect, useState } from 'react'
import { attempt, openFile } from './app-store.ts'

/** Makes the whole window a place to drop files. */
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
      void attempt(async () => {
        for (const file of files) await openFile(file)
      })
    })
    return () => listening.abort()
  }, [])
  return isOver && <div className="drop-overlay">Drop to open. The file stays on this device.</div>
}
