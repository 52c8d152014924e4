FROM node:22-bookworm-slim AS node

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# Node builds the viewer.
COPY --from=node /usr/local /usr/local
WORKDIR /source
COPY . .
ARG CONFIGURATION=Release
RUN dotnet publish src/Cli --configuration $CONFIGURATION --output /app --disable-build-servers

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o 1654 -g 1654 /data
# The image's own user, "app"; a number, so that Kubernetes can tell that it is not root.
USER 1654
WORKDIR /data
ENV DISTCROWD_URLS=http://0.0.0.0:8080 DISTCROWD_DATA=/data ASPNETCORE_HTTP_PORTS=
EXPOSE 8080 11111
ENTRYPOINT ["dotnet", "/app/distcrowd.dll"]
CMD ["serve"]
