import { limits } from "../../api/analysis";
import { getText, language } from "../../language";
import type { Recording } from "../../rig";
import { type ProgressCallback, type RequestOptions, runJob } from "../../ui";

export interface AnalysisRequest {
  path: string;
  query: RequestOptions["query"];
  files: readonly File[];
  /** The recordings in `query`. Renaming or ending one invalidates the result. */
  recordings: readonly Recording[];
}

const uploadLimitMb = limits.file.most.bytes / 1e6;

/** With `view` undefined, the result is the complete JSON document. */
export async function requestAnalysis<T>(
  { path, query, files }: AnalysisRequest,
  view: "sections" | "report" | "beats" | undefined,
  signal: AbortSignal,
  onProgress: ProgressCallback,
): Promise<T> {
  // Checked here, because a browser cannot read an error response while it is still uploading.
  if (files.reduce((bytes, file) => bytes + file.size, 0) > uploadLimitMb * 1e6) {
    throw new Error(
      getText("analysis.upload-too-large", {
        max_mb: uploadLimitMb,
      }),
    );
  }

  const body = new FormData();
  for (const file of files) body.append("file", file);
  return runJob<T>(
    path,
    { query: { ...query, view, locale: language }, body: files.length ? body : undefined, signal },
    onProgress,
  );
}
