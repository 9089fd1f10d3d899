import { describeMatrix } from "./testing/matrix.ts";

describeMatrix("gateway");
