"""An instructor's script on another computer, with Eclipse Paho as its MQTT client."""

import json
import time
import uuid

import paho.mqtt.client as mqtt

from machine import until

PREFIX = "rig/heart-lab/"


class Instructor:
    def __init__(self, port, key):
        self.latest, self.replies = {}, {}
        self.client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2) if hasattr(mqtt, "CallbackAPIVersion") else mqtt.Client()
        self.client.username_pw_set("instructor", key)
        self.client.on_connect = lambda client, *_: client.subscribe(PREFIX + "#")
        self.client.on_message = self.hear
        self.client.reconnect_delay_set(1, 1)
        self.client.connect_async("127.0.0.1", port)
        self.client.loop_start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.disconnect()
        self.client.loop_stop()

    def hear(self, _client, _data, message):
        topic = message.topic.removeprefix(PREFIX)
        if topic != "status":
            self.latest[topic] = payload = json.loads(message.payload)
            if topic == "reply":
                self.replies[payload["id"]] = payload

    def await_message(self, topic, condition=lambda _: True):
        """Waits until the topic's latest message meets the condition, and gives it."""
        try:
            return until(lambda: (message := self.latest.get(topic)) and condition(message) and message, topic)
        except AssertionError as error:
            raise AssertionError(f"{error}, which is {self.latest.get(topic)}; pacing is {self.latest.get('pacing')}") from None

    def sees(self, topic, **fields):
        return self.await_message(topic, lambda message: fields.items() <= message.items())

    def do(self, command, **fields):
        reply = self.ask(command, **fields)
        assert reply["ok"], reply["error"]

    def reset(self):
        """Clears any fault, as soon as its cause has gone."""
        until(lambda: self.ask("reset")["ok"] or time.sleep(0.5), "a reset")

    def ask(self, command, **fields):
        request = uuid.uuid4().hex
        self.client.publish(f"{PREFIX}cmd/{command}", json.dumps({"id": request, **fields}))
        return until(lambda: self.replies.get(request), f"the reply to {command}")
