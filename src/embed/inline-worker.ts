// The whole engine as text, for where no second file can be counted on.
// oxlint-disable-next-line no-restricted-imports, import/default -- it is imported as a worker
import InlineWorker from '../worker/main.ts?worker&inline'

export function startWorker(): Worker {
  return new InlineWorker({ name: 'Coppice engine' })
}
