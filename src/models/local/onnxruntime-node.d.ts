// This release names a declaration file that it doesn't ship. It re-exports onnxruntime-common, which has one.
declare module "onnxruntime-node" {
  import * as common from "onnxruntime-common";

  export * from "onnxruntime-common";
  export default common;
}
