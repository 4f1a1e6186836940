import { singleProducts } from '../data-products.ts'
import type { DataProducts } from '../data-products.ts'
import type { Matrix } from '../matrix.ts'
import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'

/** Float32 products on the backend that suits the job, which will multiply each value about `uses` times. */
export async function chooseProducts(space: Workspace, data: Matrix, uses: number): Promise<DataProducts> {
  const onWasm = singleProducts(space, data, true)
  const runner = await startRunner<DataProducts>(space, {
    operations: data.rows * data.columns * uses,
    bytes: data.values.items.byteLength,
    async gpu(job) {
      const [{ gpuProducts }, { sendMatrix }] = await Promise.all([
        import('./data-products.ts'),
        import('./device-matrix.ts'),
      ])
      return gpuProducts(job, space, await sendMatrix(job, data, data.values.items))
    },
    wasm: () => Promise.resolve(onWasm),
  })

  function view(isTransposed: boolean): DataProducts {
    const turned = (products: DataProducts) => (isTransposed ? products.transposed() : products)
    return {
      rows: turned(onWasm).rows,
      columns: turned(onWasm).columns,
      gram: () => runner.run((products) => turned(products).gram()),
      times: (vectors) => runner.run((products) => turned(products).times(vectors)),
      transposed: () => view(!isTransposed),
      release() {
        runner.release()
        onWasm.release()
      },
    }
  }
  return runner.backend === 'wasm' ? onWasm : view(false)
}
