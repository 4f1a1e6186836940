import { CoppiceError } from '../core/errors.ts'
import { nodeProcess } from '../core/platform.ts'

export interface SampleInfo {
  readonly name: string
  readonly file: string
  readonly title: string
  readonly about: string
  readonly credit: string
  readonly target?: string
}

function sample(
  name: string,
  title: string,
  target: string | undefined,
  about: string,
  credit: string,
): SampleInfo {
  return { name, file: name === 'mnist-10k' ? `${name}.csv.gz` : `${name}.csv`, title, target, about, credit }
}

export const samples: readonly SampleInfo[] = [
  sample(
    'penguins',
    'Penguins',
    'species',
    'Measurements of three Antarctic species',
    'K. Gorman, Palmer Station LTER; A. Horst, A. Hill (CC0)',
  ),
  sample(
    'iris',
    'Iris',
    'species',
    'Petals and sepals of three species',
    'E. Anderson, R. A. Fisher (scikit-learn, BSD-3)',
  ),
  sample(
    'wine',
    'Wine',
    'class',
    'The chemistry of three cultivars',
    'M. Forina and others (scikit-learn, BSD-3)',
  ),
  sample(
    'titanic',
    'Titanic',
    'survived',
    'The passenger list',
    "F. Harrell, T. Cason (scikit-learn's OpenML copy, public)",
  ),
  sample(
    'breast-cancer',
    'Breast cancer',
    'diagnosis',
    'Cell nuclei from biopsies',
    'W. Wolberg, W. N. Street, O. Mangasarian (scikit-learn, BSD-3)',
  ),
  sample(
    'diabetes',
    'Diabetes',
    'progression',
    'How the disease went over a year',
    'B. Efron, T. Hastie, I. Johnstone, R. Tibshirani (scikit-learn, BSD-3)',
  ),
  sample(
    'ames',
    'Ames houses',
    'Sale_Price',
    'House sales in Ames, Iowa',
    'D. De Cock; M. Kuhn (modeldata, MIT)',
  ),
  sample(
    'digits',
    'Digits',
    'digit',
    'Handwritten digits, 8 × 8 pixels',
    'E. Alpaydin, C. Kaynak (scikit-learn, BSD-3)',
  ),
  sample(
    'mnist-10k',
    'MNIST',
    'digit',
    '10,000 handwritten digits, 28 × 28 pixels',
    'Y. LeCun, C. Cortes, C. Burges (CC BY-SA 3.0)',
  ),
  sample(
    'food-reviews',
    'Food reviews',
    'score',
    'Amazon fine-food reviews',
    'J. McAuley, J. Leskovec (modeldata, MIT)',
  ),
  sample(
    'karate',
    'Karate club',
    undefined,
    'Friendships, as a list of edges',
    'W. Zachary (NetworkX, BSD-3)',
  ),
  sample(
    'les-miserables',
    'Les Misérables',
    undefined,
    'Characters who meet, as a list of edges',
    'D. Knuth (NetworkX, BSD-3)',
  ),
  sample('sunspots', 'Sunspots', undefined, 'Yearly counts since 1700', 'NOAA (statsmodels, public domain)'),
  sample(
    'co2',
    'Mauna Loa CO₂',
    undefined,
    'Weekly carbon dioxide since 1958',
    'C. Keeling, T. Whorf (statsmodels, public domain)',
  ),
]

/** Loads samples from a folder on disk or on the web. */
export function samplesAt(folder: URL): (fileName: string) => Promise<Blob> {
  return async (fileName) => {
    const url = new URL(fileName, folder)
    try {
      const files = url.protocol === 'file:' ? nodeProcess?.getBuiltinModule('node:fs/promises') : undefined
      if (files) return new Blob([new Uint8Array(await files.readFile(url))])
      const response = await fetch(url)
      // Many servers answer any unknown path with their home page.
      const isPage = response.headers.get('content-type')?.startsWith('text/html')
      if (!response.ok || isPage)
        throw new Error(response.ok ? 'the server sent a web page' : `HTTP ${response.status}`)
      return await response.blob()
    } catch (cause) {
      throw new CoppiceError(
        'missing-file',
        `The sample could not be loaded from ${url.href}: ${(cause as Error).message}.`,
        { cause },
      )
    }
  }
}
