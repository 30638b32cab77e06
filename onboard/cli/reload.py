from onboard.cli.shared import Data


def reload(data: Data) -> None:
    """Have a running daemon take up its changed ship file. One that is broken is refused."""
    import asyncio

    from config.client import Client
    from config.endpoint import Endpoint

    async def ask() -> bool:
        async with Client(lambda: Endpoint.read(data), timeout_s=300) as client:
            return bool((await client.command("reload", {}))["changed"])

    print("The changed ship file is in force." if asyncio.run(ask()) else "The ship file is unchanged.")
