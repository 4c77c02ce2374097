#!/usr/bin/python3
"""Writes a rig's beats as CSV, until Ctrl+C: beats_to_csv.py --host 192.168.1.20 > beats.csv

Needs paho-mqtt 1 or 2 (Debian: python3-paho-mqtt). If viewers need a password, put it in RIG_PASSWORD.
"""
import argparse
import csv
import json
import os
import sys

import paho.mqtt.client as mqtt

COLUMNS = ["t", "bpm", "systolic_mmhg", "diastolic_mmhg", "mean_mmhg", "flow_l_min", "stroke_ml", "simulated"]

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("--host", default="127.0.0.1")
parser.add_argument("--port", type=int, default=1883)
parser.add_argument("--rig", default="rig1", help="the rig's id")
parser.add_argument("--beats", type=int, help="end after this many")
args = parser.parse_args()

# Later gateways may add fields. An unknown value is null, and becomes an empty cell.
table = csv.DictWriter(sys.stdout, COLUMNS, extrasaction="ignore", lineterminator="\n")
written = 0


def on_connect(client, _userdata, _flags, reason, _properties):
    if reason != 0:
        sys.exit(f"The broker refused the connection: {reason}. Check RIG_PASSWORD.")
    # Subscribing here also subscribes again after a lost connection.
    client.subscribe(f"rig/{args.rig}/beat")


def on_message(client, _userdata, message):
    global written
    table.writerow(json.loads(message.payload))
    sys.stdout.flush()
    written += 1
    if written == args.beats:
        client.disconnect()


api = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
client = mqtt.Client(*api, protocol=mqtt.MQTTv5)
client.on_connect, client.on_message = on_connect, on_message
if "RIG_PASSWORD" in os.environ:
    client.username_pw_set("viewer", os.environ["RIG_PASSWORD"])

try:
    client.connect(args.host, args.port)
except OSError as error:
    sys.exit(f"No broker answers at {args.host}:{args.port}: {error}. Check --host and --port.")

table.writeheader()
try:
    client.loop_forever()
except KeyboardInterrupt:
    pass
