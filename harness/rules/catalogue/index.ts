export * from "../../catalogue/index.ts";
export * from "../requirements.ts";
