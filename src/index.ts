export { CoppiceError } from './core/errors.ts'
export type { ErrorCode } from './core/errors.ts'
export type { Warning } from './core/warnings.ts'
export type { ColumnInfo, ColumnType, Role } from './table/column.ts'
export type { SparseMatrix } from './compute/sparse-matrix.ts'
export type { Table } from './table/table.ts'
export { tableFrom } from './table/table-from.ts'
export { readTable } from './formats/read-table.ts'
export type { ReadOptions } from './formats/read-table.ts'
export { writeCsv } from './formats/write-csv.ts'
export { fit, train } from './ml/fit.ts'
export type { Snapshot } from './ml/fit.ts'
export type { FitOptions, Progress } from './ml/fit-options.ts'
export type { Model } from './ml/model.ts'
export { saveModel } from './ml/files/save-model.ts'
export { loadModel } from './ml/files/load-model.ts'
export type { LoadOptions } from './ml/files/load-model.ts'
export { exportModel } from './export/model-formats.ts'
export type { ExportFormat } from './export/model-formats.ts'
export { trustworthiness } from './ml/embed/trustworthiness.ts'
export type { TrustworthinessOptions } from './ml/embed/trustworthiness.ts'
export { ADWIN } from './ml/online/adwin.ts'
export type { ADWINOptions } from './ml/online/adwin.ts'
export { DDM } from './ml/online/ddm.ts'
export type { DDMOptions } from './ml/online/ddm.ts'
export * from './ml/tuning/index.ts'
export * from './ml/on-first-use.ts'
export type { MinimizeOptions, Minimum } from './ml/optimise/minimize.ts'
export type { BayesianUpdate, BayesianUpdateOptions } from './ml/updating/update.ts'
export type { AssociationRules, AssociationRulesOptions } from './ml/rules/association-rules.ts'
export * from './ml/documents/index.ts'
export * from './ml/explain/index.ts'
export * from './ml/search-trees/index.ts'
export type { Tour, TourOptions } from './ml/tours/find-tour.ts'
export * from './ml/forecast/index.ts'
export { algorithms } from './ml/registry.ts'
export { runNotebook } from './notebook/run-notebook.ts'
export type { NotebookReport, RunNotebookOptions } from './notebook/run-notebook.ts'
export { runStep } from './notebook/run-step.ts'
export type { RunStepOptions, StepOutcome } from './notebook/run-step.ts'
export { exportNotebook } from './export/code/export-notebook.ts'
export type { CodeExport } from './export/code/cells.ts'
export type { CellReport } from './notebook/cell-report.ts'
export type { Cell, Notebook } from './notebook/document.ts'
export type { AlgorithmName, AttributesOf, ParamsOf } from './ml/registry.ts'
export {
  compareModels,
  crossValidate,
  findModel,
  learningCurve,
  validationCurve,
} from './ml/selection/compare.ts'
export type {
  CompareOptions,
  CrossValidateOptions,
  CrossValidation,
  FindOptions,
} from './ml/selection/compare.ts'
export type { Curve } from './ml/selection/curves.ts'
export type { Leaderboard, Standing } from './ml/selection/leaderboard.ts'
export { scorers } from './ml/selection/options.ts'
export {
  adjustedRandScore,
  calinskiHarabaszScore,
  daviesBouldinScore,
  normalizedMutualInfoScore,
  silhouetteSamples,
  silhouetteScore,
} from './ml/metrics/cluster-scores.ts'
export type { Clusters, SilhouetteOptions } from './ml/metrics/cluster-scores.ts'
