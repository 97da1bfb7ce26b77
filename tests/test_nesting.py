import json
import random

from mechdesk.nesting import json_depth


def test_the_depth_is_that_of_the_value_whatever_its_texts_hold():
    draw = random.Random(0)

    def text():
        return "".join(draw.choices('[]{}"\\é\n', k=draw.randrange(6)))

    def value(depth):
        if not depth:
            return text()
        items = [value(depth - 1), *(value(draw.randrange(depth)) for _ in range(2))]
        draw.shuffle(items)
        return draw.choice([items, {f"{i}{text()}": item for i, item in enumerate(items)}])

    for depth in list(range(6)) * 40:
        written = json.dumps(value(depth), ensure_ascii=draw.random() < 0.5)
        assert json_depth(written.encode()) == depth
