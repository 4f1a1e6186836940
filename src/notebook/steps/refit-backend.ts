import type { BackendChoice } from '../../compute/backend.ts'

/** For a step that fits many models, which may have no WebGPU path: it keeps to WASM if the notebook does. */
export const refitBackend = (choice: BackendChoice): BackendChoice => (choice === 'wasm' ? 'wasm' : 'auto')
