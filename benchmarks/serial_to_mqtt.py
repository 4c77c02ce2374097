"""The gateway's peer: what a lab would write without it. Usage: serial_to_mqtt.py PORT MQTT_PORT USER PASSWORD"""

import json
import sys
import time

import paho.mqtt.client as mqtt
import serial

port, mqtt_port, user, password = sys.argv[1:]
client = mqtt.Client(*[mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else [])
client.username_pw_set(user, password)
client.connect("127.0.0.1", int(mqtt_port))
client.loop_start()
for line in serial.Serial(port, 115200):
    client.publish(f"rig/{user}/samples/pressure", json.dumps({"t": [time.time()], "v": [float(line)]}))
