import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import {
  BinaryBitmap,
  DecodeHintType,
  HybridBinarizer,
  QRCodeReader,
  RGBLuminanceSource,
} from "@zxing/library";
import { exportSPKI, importJWK } from "jose";
import jpeg from "jpeg-js";
import { SHCReader } from "kill-the-clipboard";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { qrCodeOf } from "../../src/registry/cards/qr-code.js";
import { qrDigits } from "../../src/registry/cards/text.js";
import { readQrImage } from "../../src/registry/storage/qr-image.js";
import { sharedData, testWithData } from "../support/shared-data.js";
import { CLINIC, daysAgo, dose, newClinic, newRegistry, withSession } from "./support.js";

const payloadOf = (jws: string) =>
  JSON.parse(String(inflateRawSync(Buffer.from(jws.split(".")[1], "base64url"))));

function readWithZxing(png: Buffer) {
  const { data, width, height } = PNG.sync.read(png);
  const grey = Uint8ClampedArray.from({ length: width * height }, (_, pixel) => data[4 * pixel]);
  const source = new RGBLuminanceSource(grey, width, height);
  // Told that the image is only a code, since its search for one fails on some dense codes.
  const hints = new Map([[DecodeHintType.PURE_BARCODE, true]]);
  return new QRCodeReader().decode(new BinaryBitmap(new HybridBinarizer(source)), hints).getText();
}

testWithData("the standard's examples are authentic once their issuer is admitted", async () => {
  const read = (name: string) => readFileSync(sharedData(`health-cards/${name}`), "utf8");
  const url = "https://spec.smarthealth.cards/examples/issuer";
  const jwks = JSON.parse(read("issuer-jwks.json"));
  const crl = JSON.parse(read(`crl-${jwks.keys[0].kid}.json`));
  const cards = [0, 1, 2, 3].map((number) => read(`example-0${number}-d-jws.txt`));
  const { registry } = await newRegistry();
  const check = async (texts: string[]) => {
    const verdicts = await Promise.all(
      texts.map((text) => registry.verify(text, new Date("2023-07-01"))),
    );
    return verdicts.map(({ authentic, reason }) => `${authentic} ${reason}`);
  };
  expect(await check(cards)).toEqual(Array(4).fill("false unknown-key"));

  await registry.addIssuer({ name: "Examples", url, jwks, crls: [crl] });
  await registry.setPolicy({ ...(await registry.policy()), until_days: 1000 });
  expect(await check(cards)).toEqual([
    "true valid",
    "true valid",
    "true no-vaccination",
    "true revoked",
  ]);
  const chunks = [2, 0, 1].map((index) => read(`example-02-f-qr-code-numeric-value-${index}.txt`));
  expect(
    await check([
      read("example-00-e-file.smart-health-card"),
      read("example-03-f-qr-code-numeric-value-0.txt"),
      chunks.join("\n"),
      chunks.slice(1).join("\n"),
    ]),
  ).toEqual(["true valid", "true revoked", "true no-vaccination", "false incomplete"]);
  expect((await registry.verify(cards[0])).holder).toEqual({
    name: "John B. Anyperson",
    birth_date: "1951-01-20",
  });
});

test("independent readers read our card files and QR images, with names in any script", async () => {
  const { home, dir, registry } = await newClinic();
  const names = [
    ["美玲", "陈"],
    ["ليلى", "الحسن"],
    ["Ngọc Ánh", "Nguyễn"],
    ["Zoe\u0308", "O’Brien-Null"],
    ["𠮷子", "क्षत्रिय"],
    ["", "Sukarno"],
  ];
  const doses = names.map(([given_name, family_name], id) =>
    dose(`${id}`, { given_name, family_name }),
  );
  const { cards } = await registry.issue(CLINIC, doses, { out: home });
  await registry.close();
  const { x, y } = await withSession(dir, async (session) => session.issuer(CLINIC).keys[0]);
  const key = await importJWK({ kty: "EC", crv: "P-256", x, y }, "ES256");
  const reader = new SHCReader({ publicKey: await exportSPKI(key as CryptoKey) });
  for (const [id, [given, family]] of names.entries()) {
    const card = await reader.fromFileContent(
      readFileSync(join(home, `${id}.smart-health-card`), "utf8"),
    );
    expect((await card.asBundle()).entry!.map(({ resource }) => resource)).toMatchObject([
      { name: [given ? { family, given: [given] } : { family }], birthDate: "1980-02-29" },
      {
        vaccineCode: { coding: [{ code: "212" }] },
        occurrenceDateTime: daysAgo(30),
        lotNumber: "LOT-1",
      },
    ]);
    const scanned = readWithZxing(readFileSync(join(home, `${id}.png`)));
    expect((await reader.fromQRNumeric(scanned)).asJWS()).toBe(cards[id].jws);
  }
  const { nbf, exp, vc } = payloadOf(cards[0].jws);
  expect(Math.abs(nbf - Date.now() / 1000)).toBeLessThan(300);
  expect([exp - nbf, vc.rid]).toEqual([365 * 86_400, expect.stringMatching(/^[\w-]{16}$/)]);
});

test("a long history keeps its latest doses, so that the card fits one QR code", async () => {
  const { issue, reason } = await newClinic();
  const lot = () => randomBytes(8).toString("hex");
  const [card] = await issue(
    ...[...Array(40).keys()].map((n) => dose("1", { dose_date: daysAgo(30 + 40 * n), lot: lot() })),
  );
  expect(card.length).toBeLessThanOrEqual(1195);
  const { entry } = payloadOf(card).vc.credentialSubject.fhirBundle;
  expect(entry.length).toBeGreaterThan(8);
  expect([entry.at(-1).resource.occurrenceDateTime, await reason(card)]).toEqual([
    daysAgo(30),
    "valid",
  ]);
});

test.each([927, 928, 1195])("a JWS of %i characters fits a QR code of version 22", (length) => {
  expect(qrCodeOf("z".repeat(length)).size).toBeLessThanOrEqual(17 + 4 * 22 + 8);
});

test("a code is read from a large, tilted JPEG, and from a PNG with a clear background", async () => {
  const { home, registry } = await newClinic();
  const { cards } = await registry.issue(CLINIC, [dose("1")], { out: home });
  const text = `shc:/${qrDigits(cards[0].jws)}`;
  const png = PNG.sync.read(readFileSync(join(home, "1.png")));
  const [width, height] = [2500, 1400];
  const data = Buffer.alloc(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [across, down] = [(pixel % width) - 700, Math.floor(pixel / width) - 50];
    const [x, y] = [0.4 * across + 0.05 * down, 0.4 * down - 0.05 * across].map(Math.floor);
    const inside = Math.min(x, y) >= 0 && Math.max(x, y) < png.width;
    const shade = 40 + 0.7 * (inside ? png.data[4 * (y * png.width + x)] : 255);
    data[4 * pixel] = data[4 * pixel + 1] = data[4 * pixel + 2] = shade;
  }
  expect(await readQrImage(jpeg.encode({ data, width, height }, 60).data, "photo")).toBe(text);
  for (let at = 0; at < png.data.length; at += 4) png.data.set([0, 0, 0, 255 - png.data[at]], at);
  expect(await readQrImage(PNG.sync.write(png), "clear")).toBe(text);
  await expect(readQrImage(PNG.sync.write(png).subarray(0, 99), "cut")).rejects.toThrow("damaged");
});
