import { CoppiceError } from '../core/errors.ts'
import { fetchFile } from '../core/fetch-file.ts'
import { nodeProcess } from '../core/platform.ts'

export interface SampleInfo {
  readonly name: string
  readonly file: string
  readonly title: string
  readonly about: string
  /** The kind of problem that it is good for. */
  readonly suits: 'Classes' | 'Amounts' | 'Images' | 'Text' | 'Network' | 'Series'
  readonly rows: number
  readonly credit: string
  readonly target?: string
}

const listed: readonly (Omit<SampleInfo, 'file'> & { file?: string })[] = [
  {
    name: 'penguins',
    title: 'Penguins',
    suits: 'Classes',
    rows: 344,
    target: 'species',
    about: 'Three Antarctic species, measured',
    credit: 'K. Gorman, Palmer Station LTER; A. Horst, A. Hill (CC0)',
  },
  {
    name: 'iris',
    title: 'Iris',
    suits: 'Classes',
    rows: 150,
    target: 'species',
    about: 'Petals and sepals of three species',
    credit: 'E. Anderson, R. A. Fisher (scikit-learn, BSD-3)',
  },
  {
    name: 'wine',
    title: 'Wine',
    suits: 'Classes',
    rows: 178,
    target: 'class',
    about: 'The chemistry of three cultivars',
    credit: 'M. Forina and others (scikit-learn, BSD-3)',
  },
  {
    name: 'titanic',
    title: 'Titanic',
    suits: 'Classes',
    rows: 1309,
    target: 'survived',
    about: 'The passenger list',
    credit: "F. Harrell, T. Cason (scikit-learn's OpenML copy, public)",
  },
  {
    name: 'breast-cancer',
    title: 'Breast cancer',
    suits: 'Classes',
    rows: 569,
    target: 'diagnosis',
    about: 'Cell nuclei from biopsies',
    credit: 'W. Wolberg, W. N. Street, O. Mangasarian (scikit-learn, BSD-3)',
  },
  {
    name: 'diabetes',
    title: 'Diabetes',
    suits: 'Amounts',
    rows: 442,
    target: 'progression',
    about: 'How the disease went over a year',
    credit: 'B. Efron, T. Hastie, I. Johnstone, R. Tibshirani (scikit-learn, BSD-3)',
  },
  {
    name: 'ames',
    title: 'Ames houses',
    suits: 'Amounts',
    rows: 2930,
    target: 'Sale_Price',
    about: 'House sales in Ames, Iowa',
    credit: 'D. De Cock; M. Kuhn (modeldata, MIT)',
  },
  {
    name: 'digits',
    title: 'Digits',
    suits: 'Images',
    rows: 1797,
    target: 'digit',
    about: 'Handwritten digits, 8×8 pixels',
    credit: 'E. Alpaydin, C. Kaynak (scikit-learn, BSD-3)',
  },
  {
    name: 'mnist-10k',
    file: 'mnist-10k.csv.gz',
    title: 'MNIST',
    suits: 'Images',
    rows: 10_000,
    target: 'digit',
    about: 'Handwritten digits, 28×28 pixels',
    credit: 'Y. LeCun, C. Cortes, C. Burges (CC BY-SA 3.0)',
  },
  {
    name: 'food-reviews',
    title: 'Food reviews',
    suits: 'Text',
    rows: 5000,
    target: 'score',
    about: 'Amazon fine-food reviews',
    credit: 'J. McAuley, J. Leskovec (modeldata, MIT)',
  },
  {
    name: 'karate',
    title: 'Karate club',
    suits: 'Network',
    rows: 78,
    about: 'Friendships, as a list of edges',
    credit: 'W. Zachary (NetworkX, BSD-3)',
  },
  {
    name: 'les-miserables',
    title: 'Les Misérables',
    suits: 'Network',
    rows: 254,
    about: 'Characters who meet, as a list of edges',
    credit: 'D. Knuth (NetworkX, BSD-3)',
  },
  {
    name: 'sunspots',
    title: 'Sunspots',
    suits: 'Series',
    rows: 309,
    about: 'Yearly counts since 1700',
    credit: 'NOAA (statsmodels, public domain)',
  },
  {
    name: 'co2',
    title: 'Mauna Loa CO₂',
    suits: 'Series',
    rows: 2284,
    about: 'Weekly carbon dioxide since 1958',
    credit: 'C. Keeling, T. Whorf (statsmodels, public domain)',
  },
]

export const samples: readonly SampleInfo[] = listed.map((sample) => ({
  file: `${sample.name}.csv`,
  ...sample,
}))

/** Loads samples from a folder on disk or on the web. */
export function samplesAt(folder: URL): (fileName: string) => Promise<Blob> {
  return async (fileName) => {
    const url = new URL(fileName, folder)
    const files = url.protocol === 'file:' ? nodeProcess?.getBuiltinModule('node:fs/promises') : undefined
    if (!files) return fetchFile('The sample', url)
    try {
      return new Blob([new Uint8Array(await files.readFile(url))])
    } catch (cause) {
      throw new CoppiceError('missing-file', `The sample could not be read: ${(cause as Error).message}.`, {
        cause,
      })
    }
  }
}
