// The test accuracy of a network of 128 hidden units after 10 epochs of MNIST. It fails if that falls short of scikit-learn's.
import { fit, tableFrom } from '../dist/lib/index.js'
import { PIXELS, readMnist } from './mnist.js'

const TRAINING_ROWS = 60_000
const SEEDS = [0, 1, 2]
// scikit-learn 1.9.1's, to three places.
const KNOWN_ACCURACY = 0.976

const { pixels, labels } = readMnist()

function tableOf(first, end) {
  const columnOf = (read) => Float64Array.from({ length: end - first }, (_, row) => read(first + row))
  const columns = Array.from({ length: PIXELS }, (_, pixel) => [
    `pixel${pixel}`,
    columnOf((row) => pixels[row * PIXELS + pixel] / 255),
  ])
  return tableFrom({ ...Object.fromEntries(columns), digit: columnOf((row) => labels[row]) })
}

const [training, test] = [tableOf(0, TRAINING_ROWS), tableOf(TRAINING_ROWS, labels.length)]
let mean = 0
for (const seed of SEEDS) {
  const model = await fit('MLPClassifier', training, {
    target: 'digit',
    params: { hiddenLayerSizes: [128], maxIter: 10 },
    seed,
  })
  const guesses = (await model.predict(test)).values('prediction')
  const accuracy =
    guesses.filter((guess, row) => guess === labels[TRAINING_ROWS + row]).length / guesses.length
  console.log(`Seed ${seed}: ${accuracy.toFixed(4)}`)
  mean += accuracy / SEEDS.length
}
console.log(`Mean: ${mean.toFixed(4)}, against ${KNOWN_ACCURACY}`)
if (Number(mean.toFixed(3)) < KNOWN_ACCURACY) process.exitCode = 1
