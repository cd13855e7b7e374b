// What the Tightbound packages share. Users are promised none of it: it may change in any release.

export { boundLogProducts } from "../composition/log-products.ts";
export { separateSum } from "../composition/separate.ts";
export { homogenize } from "../constraints/homogenize.ts";
export { hasBranches, slopesHaveBranches } from "../formula/branches.ts";
export { constantAmong, isFormula } from "../formula/compile.ts";
export { type CatalogueEntry, catalogue, functionCatalogue, writeCall } from "../syntax/catalogue.ts";
export { formulaText } from "../writing/text.ts";
