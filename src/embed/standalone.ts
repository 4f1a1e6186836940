// The script inside a notebook that is exported as one HTML file.
import { unpackBlob } from '../app/share/packed-blob.ts'
import { defineElement } from './element.ts'
import { startWorker } from './inline-worker.ts'

function sample(fileName: string): Promise<Blob> {
  const packed = document.querySelector(`script[data-sample="${CSS.escape(fileName)}"]`)?.textContent
  if (packed) return unpackBlob(packed)
  return Promise.reject(new Error(`The sample ${fileName} is not part of this file.`))
}

defineElement(() => Promise.resolve({ startWorker, sample }))
