import assert from "node:assert/strict";
import { test } from "node:test";
import { createDigestHeader } from "./digest";
import { createClientFinal, createClientFirst } from "./scram";

test("SCRAM gives the proof of the example in RFC 7677", () => {
  const nonce = "rOprNGfwEbeRWgbNEkqO%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0";
  const clientFirst = createClientFirst("user", "rOprNGfwEbeRWgbNEkqO");
  const serverFirst = `r=${nonce},s=W22ZaJ0SNY7soEsUEjb6gQ==,i=4096`;
  const expected = `c=biws,r=${nonce},p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=`;

  assert.notEqual(createClientFinal("another password", clientFirst, serverFirst), expected);
  assert.equal(createClientFinal("pencil", clientFirst, serverFirst), expected);
});

test("a digest has the response of the example in RFC 7616", () => {
  const header = createDigestHeader(
    { username: "Mufasa", password: "Circle of Life" },
    {
      realm: "http-auth@example.org",
      nonce: "7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v",
      nonceCount: 1,
      clientNonce: "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ",
      method: "GET",
      target: "/dir/index.html",
    },
  );

  assert.match(header, /response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"/);
});
