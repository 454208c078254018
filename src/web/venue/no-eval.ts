// zod tries `new Function` when it builds a schema, which the page's security policy would report.
import { config } from "zod";

config({ jitless: true });
