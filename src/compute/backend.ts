export type Backend = 'wasm' | 'webgpu'
export type BackendChoice = Backend | 'auto'
