/**
 * The workloads. `data` names a generator in python/datasets.py, and `quality` a measure in python/quality.py.
 * The native peer is scikit-learn's estimator of the same name. `target` is the least ratio of the fastest native
 * peer's time to ours, or of the one that `against` names. `before` is a step whose output the estimator takes. A peer
 * too slow to run every time has its figures `recorded`.
 */
export const workloads = {
  tree: {
    estimator: 'DecisionTreeClassifier',
    params: {},
    data: { kind: 'tabular', rows: 100_000, testRows: 10_000, columns: 20, classes: 3 },
    quality: 'accuracy',
    target: 8,
  },
  forest: {
    estimator: 'RandomForestClassifier',
    params: { nEstimators: 50 },
    data: { kind: 'tabular', rows: 30_000, testRows: 10_000, columns: 20, classes: 3 },
    quality: 'accuracy',
    target: 4,
  },
  boosting: {
    estimator: 'HistGradientBoostingClassifier',
    params: { maxIter: 100, earlyStopping: false },
    data: { kind: 'tabular', rows: 200_000, testRows: 10_000, columns: 20, classes: 2 },
    quality: 'accuracy',
    target: 1.5,
  },
  knn: {
    estimator: 'KNeighborsClassifier',
    params: { nNeighbors: 10 },
    data: { kind: 'clusters', rows: 50_000, testRows: 10_000, columns: 50, classes: 10 },
    quality: 'accuracy',
    target: 1.5,
  },
  kmeans: {
    estimator: 'KMeans',
    params: { nClusters: 64, nInit: 1, maxIter: 50, tol: 0 },
    data: { kind: 'clusters', rows: 200_000, columns: 32, classes: 20 },
    quality: 'inertia',
    target: 2.5,
  },
  logistic: {
    estimator: 'LogisticRegression',
    params: { maxIter: 200 },
    data: { kind: 'tabular', rows: 100_000, testRows: 10_000, columns: 50, classes: 10 },
    quality: 'accuracy',
    target: 3,
  },
  svm: {
    estimator: 'SVC',
    params: {},
    data: { kind: 'tabular', rows: 10_000, testRows: 10_000, columns: 20, classes: 2 },
    quality: 'accuracy',
    target: 4,
  },
  mlp: {
    estimator: 'MLPClassifier',
    params: { hiddenLayerSizes: [128], maxIter: 5 },
    data: { kind: 'clusters', rows: 20_000, testRows: 10_000, columns: 784, classes: 10 },
    quality: 'accuracy',
    target: 1,
  },
  pca: {
    estimator: 'PCA',
    params: { nComponents: 50 },
    data: { kind: 'clusters', rows: 30_000, columns: 784, classes: 10 },
    quality: 'explained variance',
    target: 0.6,
  },
  dbscan: {
    estimator: 'DBSCAN',
    params: { eps: 0.15, minSamples: 10 },
    data: { kind: 'clusters', rows: 100_000, columns: 3, classes: 10 },
    quality: 'clusters',
    target: 3,
  },
  tsne: {
    estimator: 'TSNE',
    params: { perplexity: 30 },
    data: { kind: 'clusters', rows: 10_000, columns: 50, classes: 10 },
    quality: 'trustworthiness',
    target: 12,
  },
  'mnist-tsne': {
    before: { estimator: 'PCA', params: { nComponents: 50 } },
    estimator: 'TSNE',
    params: { perplexity: 50 },
    data: { kind: 'mnist', rows: 50_000, columns: 784 },
    quality: '10-neighbour accuracy',
    target: 15,
    recorded: {
      name: 'scikit-learn',
      version: '1.9.1, recorded',
      seconds: 770,
      quality: 0.972,
      klDivergence: 2.4,
    },
  },
  umap: {
    estimator: 'UMAP',
    params: { nEpochs: 200 },
    data: { kind: 'clusters', rows: 10_000, columns: 50, classes: 10 },
    quality: 'trustworthiness',
    target: 4,
  },
  tfidf: {
    estimator: 'TfidfVectorizer',
    params: {},
    data: { kind: 'text', file: 'acceptance/20news4-train.csv.gz', rows: 2034, columns: 1 },
    quality: 'documents right',
    target: 1.5,
  },
  csv: {
    data: { kind: 'csv', rows: 1_000_000, columns: 10 },
    quality: 'columns right',
    target: 0.6,
    against: 'pandas',
  },
}

/** Four times the tables as float64, and 100 MB. The model and its neighbour graph have to fit in that too. */
export function memoryAllowed({ data: { rows, testRows = 0, columns } }) {
  return 4 * 8 * (rows + testRows) * columns + 100e6
}
