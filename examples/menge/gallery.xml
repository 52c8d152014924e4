<?xml version="1.0"?>
<Project scene="gallery-scene.xml" behavior="gallery-behavior.xml" model="orca" duration="120" random="7"/>
