// The script of a fold worker in Node.
import { nodeProcess } from '../../core/platform.ts'
import { serveFolds } from './crew.ts'

await serveFolds(nodeProcess!.getBuiltinModule('node:worker_threads').workerData as MessagePort)
