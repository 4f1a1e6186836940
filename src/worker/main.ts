import { expose } from 'comlink'
import { startWithFirstKernels } from '../compute/engine.ts'
import { engineApi } from './engine-api.ts'

startWithFirstKernels()
expose(engineApi)
