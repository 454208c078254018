import { appendSignature, deflate, toBase64url } from "../storage/native.js";
import type { Signer } from "./keys.js";
import { type CardContent, writePayload } from "./payload.js";
import { LONGEST_QR_JWS } from "./text.js";

export function signPayload(payload: string, { kid, key }: Signer): Promise<string> {
  const header = toBase64url(`{"zip":"DEF","alg":"ES256","kid":"${kid}"}`);
  return appendSignature(`${header}.${deflate(payload)}`, key);
}

/**
 * Signs a card that fits one QR code. A long history loses its earliest doses, down to
 * `fewestDoses`; undefined when even that is too long.
 */
export async function signCard(
  card: CardContent,
  signer: Signer,
  fewestDoses: number,
): Promise<string | undefined> {
  const jws = await signPayload(writePayload(card), signer);
  if (jws.length <= LONGEST_QR_JWS) return jws;
  if (card.doses.length <= fewestDoses) return undefined;
  return signCard({ ...card, doses: card.doses.slice(1) }, signer, fewestDoses);
}
