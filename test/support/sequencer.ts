import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The end-to-end files take longest, whatever their size. Begun last, one of them would run alone at the end. */
export class EndToEndFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (moduleId.includes("/test/e2e/") ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
