// The engine starts copies of itself to score folds. They share no memory, so they need no cross-origin isolation.
import { transfer, wrap } from 'comlink'
import { crew } from '../ml/selection/crew.ts'

export { serveFolds } from '../ml/selection/crew.ts'

function start(port: MessagePort, onFailure: () => void): () => void {
  const worker = new Worker(location.href, { type: 'module', name: 'Coppice folds' })
  worker.addEventListener('error', onFailure)
  wrap<{ serveFolds: (port: MessagePort) => Promise<void> }>(worker)
    .serveFolds(transfer(port, [port]))
    .catch(onFailure)
  return () => worker.terminate()
}

// An inline worker has no address to start another from.
if (globalThis.location?.protocol.startsWith('http'))
  crew.hiring = { start, cores: navigator.hardwareConcurrency || 1 }
